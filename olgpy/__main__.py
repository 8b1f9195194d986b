"""`python -m olgpy` is the `olgpy` command."""

from olgpy.cli import main

if __name__ == "__main__":
    raise SystemExit(main())
