"""Lower bounds on the size of a cover."""
