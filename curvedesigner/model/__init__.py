"""Documents, edits, history and selection, with no Qt. Internal."""
