"""The table in tuning.pxd, for the Python modules."""
