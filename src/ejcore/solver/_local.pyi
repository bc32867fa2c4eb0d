"""Used only by the other extensions."""
