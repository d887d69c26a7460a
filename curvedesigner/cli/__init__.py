"""The commands. Internal: the command line itself is the public part."""
