"""Who serves whom in a graph, or in any network whose nodes are listed."""

from ejcore._kernels.breadth_first import balls, hops_from

__all__ = ["balls", "hops_from"]
