"""Share points among this process, a pool of processes, or a Dask cluster."""

import os
import signal
import threading
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Executor, Future, wait
from contextlib import contextmanager
from itertools import islice
from typing import Any

from olgpy.errors import InputError, OlgpyError
from olgpy.olg.sweep.worker import Job, Point, Worker, solve_points

_BATCH_EQUATIONS = 20_000
"""A batch is worth sending, keeps neighbours together for warm starts, and is little to lose."""


def solve_all(
    job: Job, numbers: list[int], size: int, workers: int | None, dask: Any
) -> Iterator[Point]:
    """Yield points as they finish. `size` is the number of equations in one."""
    if dask is not None:
        with _client(dask) as client:
            count = max(1, len(client.nthreads()))
            yield from _share(client.get_executor(pure=False), count, job, numbers, size)
        return
    import loky

    count = min(workers or loky.cpu_count(), len(numbers))
    if count <= 1:
        yield from map(Worker(job).solve, numbers)
        return
    one_thread = dict.fromkeys(("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"), "1")
    with _children_ignore_interrupts(), _tracker_silenced():
        pool = loky.ProcessPoolExecutor(count, env=one_thread)
        pool.submit(int)  # the first task starts all the processes
    try:
        yield from _share(pool, count, job, numbers, size)
        pool.shutdown()
    except BrokenExecutor as error:
        raise OlgpyError(
            "A worker process died, most likely for lack of memory. Run the same command with "
            "fewer --workers: it resumes."
        ) from error
    finally:
        pool.shutdown(kill_workers=True)


def _share(pool: Executor, count: int, job: Job, numbers: list[int], size: int) -> Iterator[Point]:
    """Keep every worker busy with only a few batches in flight, so that memory stays flat."""
    length = max(1, min(_BATCH_EQUATIONS // size, len(numbers) // count))
    batches = (numbers[at : at + length] for at in range(0, len(numbers), length))

    def send(some: Iterable[list[int]]) -> set[Future[list[Point]]]:
        return {pool.submit(solve_points, job, batch) for batch in some}

    running = send(islice(batches, 2 * count))
    while running:
        done, running = wait(running, return_when=FIRST_COMPLETED)
        running |= send(islice(batches, len(done)))
        for future in done:
            yield from future.result()


@contextmanager
def _children_ignore_interrupts() -> Iterator[None]:
    """Ctrl-C reaches every process of a terminal. Only this one should act on it."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def _tracker_silenced() -> Iterator[None]:
    """A killed worker leaves a lock of Pyomo's, which Python frees with an alarming warning."""
    previous = os.environ.get("PYTHONWARNINGS")
    os.environ["PYTHONWARNINGS"] = ",".join(filter(None, [previous, "ignore:resource_tracker"]))
    try:
        yield
    finally:
        del os.environ["PYTHONWARNINGS"]
        os.environ.update({"PYTHONWARNINGS": previous} if previous else {})


@contextmanager
def _client(dask: Any) -> Iterator[Any]:
    """The caller's own client, or a new one for a scheduler's address."""
    if not isinstance(dask, str):
        yield dask
        return
    try:
        from distributed import Client

        client = Client(dask, timeout=10, set_as_default=False)
    except ImportError as error:
        raise InputError("--dask needs Dask. Install it with `pip install distributed`.") from error
    except (OSError, ValueError) as error:
        raise InputError(
            f"--dask {dask}: no scheduler answers ({error}). Give a running one, as tcp://HOST:PORT."
        ) from error
    with client:
        yield client
