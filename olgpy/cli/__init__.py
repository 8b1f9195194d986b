"""The `olgpy` command: parses, calls the library, prints."""

from olgpy.cli.entry import main

__all__ = ["main"]
