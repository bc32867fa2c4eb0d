"""The compiled searches of graphs and of points: shortest paths, outages and assignments."""

__all__ = ["assignment", "balancing", "outage", "paths", "points"]
