"""Plane curves. Internal.

Points cross module borders as arrays of shape (n, 2). Inside the kernels a point is the complex
number x + iy: one contiguous array is several times faster in NumPy than two columns.
"""
