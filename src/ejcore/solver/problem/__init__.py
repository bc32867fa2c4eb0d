"""What needs service, where replacements may stand, and who serves whom."""
