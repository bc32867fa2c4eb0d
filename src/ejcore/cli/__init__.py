"""The `ejcore` command."""

from ejcore.cli._main import main

__all__ = ["main"]
