"""The `olgpy` command: parses, calls the library, prints."""

from olgpy.cli.entry import main, script

__all__ = ["main", "script"]
