"""Pictures that show every node of a finite network, with its service area."""

from ejcore.plot.graphs._drawing import draw

__all__ = ["draw"]
