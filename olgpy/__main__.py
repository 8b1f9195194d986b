"""`python -m olgpy` is the `olgpy` command."""

from olgpy.cli import script

if __name__ == "__main__":
    raise SystemExit(script())
