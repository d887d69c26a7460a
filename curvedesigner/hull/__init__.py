"""Hulls: their offsets, the one surface through them, and all that is derived from it.

x runs along the ship, y is the half-breadth and z the height. A point of a section is y + iz.
"""
