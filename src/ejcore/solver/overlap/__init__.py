"""The choice among the smallest covers: least overlap, or fewest moves."""
