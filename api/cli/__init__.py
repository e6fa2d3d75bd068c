"""The command line. This is the only layer that prints or exits."""
