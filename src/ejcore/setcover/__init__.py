"""The set-cover engine. It knows numbered rows and columns, and nothing of what they stand for."""

from ejcore.setcover._budget import Exhausted, OutOfMemory
from ejcore.setcover._crew import Crew, Progress

__all__ = ["Crew", "Exhausted", "OutOfMemory", "Progress", "options"]
