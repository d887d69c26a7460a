"""The interpolation lab: its methods, their errors, its plots, its working and its lessons."""
