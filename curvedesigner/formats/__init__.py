"""File formats, one module each, and the table in `registry` that lists them. Internal."""
