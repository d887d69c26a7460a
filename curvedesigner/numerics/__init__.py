"""Functions of one variable. Internal."""
