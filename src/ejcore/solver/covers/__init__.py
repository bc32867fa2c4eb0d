"""Small covers, found by heuristics."""
