"""Time and peak memory of `read_listing` on synthetic listings of growing size.

    python benchmarks/listing_size.py [MEGABYTES ...]

Each size is read in a process of its own. Linux and macOS only, for the memory figure.
"""

import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import count
from pathlib import Path

SIZES = (1, 10, 50, 100)
PAGE = "GAMS 47.6.0  synthetic  Page 1\nA synthetic listing\nE x e c u t i o n\n\n\n"


def table(name: str, rows: Iterator[int] | range) -> Iterator[str]:
    columns = "".join(f"G{g}".rjust(12) for g in range(6))
    yield f"----      1 PARAMETER {name}\n\n{'':12}{columns}\n\n"
    for row in rows:
        values = "".join(f"{(row * 7 + column) % 9973 / 997:12.6f}" for column in range(6))
        yield f"r{row % 10}.T{row:<8}{values}\n"
    yield "\n\n"


def solution(name: str, rows: range) -> Iterator[str]:
    yield f"---- VAR {name}\n\n{'':12}     LOWER     LEVEL     UPPER    MARGINAL\n\n"
    for row in rows:
        yield f"r{row % 10}.T{row:<8}     -INF {row % 9973 / 997:10.3f}     +INF       .\n"
    yield "\n"


def many_blocks() -> Iterator[str]:
    for number in count():
        yield PAGE
        yield from solution(f"v{number}", range(500))
        yield from table(f"p{number}", range(500))


def write(path: Path, pieces: Iterator[str], megabytes: float) -> None:
    with path.open("w") as file:
        size = 0
        for piece in pieces:
            size += file.write(piece)
            if size >= megabytes * 1e6 and piece.startswith("r"):  # stop only after a row
                break
        file.write("\n\nEXECUTION TIME = 0\n")


def measure(path: str) -> None:
    from olgpy.gams import read_listing

    def peak() -> float:
        unit = 1 if sys.platform == "darwin" else 1024
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6

    before, start = peak(), time.process_time()
    read_listing(path)
    print(f"{time.process_time() - start:8.2f}{peak() - before:10.0f}")


def main(sizes: list[float]) -> None:
    print(f"{'Listing':<12}{'MB':>6}{'CPU s':>8}{'Peak MB':>10}")
    shapes = {"many blocks": many_blocks, "one table": lambda: table("p", count())}
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "synthetic.lst")
        for name, pieces in shapes.items():
            for size in sizes:
                write(path, pieces(), size)
                print(f"{name:<12}{size:>6g}", end="", flush=True)
                subprocess.run([sys.executable, __file__, "--read", path], check=True)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--read"]:
        measure(sys.argv[2])
    else:
        main(list(map(float, sys.argv[1:])) or list(SIZES))
