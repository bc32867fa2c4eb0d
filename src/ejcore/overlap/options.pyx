"""The table in options.pxd, for the Python modules."""
