"""Lists of points, hash tables, bits, and the count of work."""
