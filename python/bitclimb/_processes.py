"""Workers that are copies of this process, so that they have any function and its data already.

The standard library's pools cannot both notice a worker that has died and end one that is busy.
"""

import contextlib
import io
import os
import pickle
import random
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import TYPE_CHECKING, Any, NoReturn

import numpy as np

from ._core import Lifeline

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

# How late a run may notice, while it waits, that its time is up.
SECONDS_BETWEEN_LOOKS = 0.02
# As a `command` gets it.
_SEEDS = 2**31


def flush_streams() -> None:
    """Before a fork, or else the child would print the same again."""
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(AttributeError, OSError, ValueError):
            stream.flush()


def flush_each_line() -> None:
    """For a process that may end without Python's knowing."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True)


class RemoteTraceback(Exception):
    """Where in a worker an exception arose."""


class Processes:
    def __init__(self, function: Callable[[Any], Any], count: int, seed: int) -> None:
        self._function = function
        self._count = count
        self._seed = seed % _SEEDS
        self._ids: dict["Connection", int] = {}
        # They end each worker, with whatever it started, even if this process is killed.
        self._lifelines: list[Lifeline] = []

    def call_each(self, tasks: Sequence[Any]) -> Iterator[tuple[int, Any] | None]:
        from multiprocessing.connection import wait

        while len(self._ids) < min(self._count, len(tasks)):
            self._start()
        # Which worker gets a task must not depend on timing, as each has a stream of noise.
        busy = dict(zip(self._ids, range(len(tasks))))
        for worker, number in busy.items():
            self._send(worker, tasks[number])
        while busy:
            failure = None
            ready = wait(list(busy), SECONDS_BETWEEN_LOOKS)
            for worker in [one for one in busy if one in ready]:
                number = busy.pop(worker)
                returned, error = self._receive(worker)
                if error is not None:
                    failure = error
                    continue
                yield number, returned
                if number + self._count < len(tasks):
                    busy[worker] = number + self._count
                    self._send(worker, tasks[busy[worker]])
            if failure is not None:
                raise failure
            if busy:
                yield None

    def close(self) -> None:
        while self._ids:
            self._dismiss(next(iter(self._ids)))
        self._lifelines.clear()

    def _dismiss(self, worker: "Connection") -> int:
        child = self._ids.pop(worker)
        worker.close()
        with contextlib.suppress(ProcessLookupError, ChildProcessError):
            os.kill(child, signal.SIGKILL)
            return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        return 0

    @staticmethod
    def _send(worker: "Connection", task: Any) -> None:
        # If it has gone, the wait for its answer finds that out.
        with contextlib.suppress(ConnectionError):
            worker.send(task)

    def _receive(self, worker: "Connection") -> tuple[Any, BaseException | None]:
        try:
            returned, error, where = worker.recv()
        except (EOFError, ConnectionError):
            status = self._dismiss(worker)
            cause = signal.strsignal(-status) if status < 0 else f"exit status {status}"
            return None, RuntimeError(f"a worker ended while it called the objective ({cause})")
        if error is not None:
            error.__cause__ = RemoteTraceback(f"in a worker:\n{where}")
        return returned, error

    def _start(self) -> None:
        from multiprocessing import Pipe

        own, childs = Pipe()
        self._lifelines.append(Lifeline())
        flush_streams()
        with warnings.catch_warnings():
            # The thread that watches the clock is ours, and is ready for this.
            warnings.filterwarnings("ignore", ".*multi-threaded", DeprecationWarning)
            child = os.fork()
        if child == 0:
            self._live(childs, [own, *self._ids])
        childs.close()
        self._ids[own] = child

    def _live(self, parent: "Connection", others: list["Connection"]) -> NoReturn:
        try:
            self._lifelines[-1].start_group()
            signal.signal(signal.SIGINT, signal.SIG_IGN)
            signal.signal(signal.SIGTERM, signal.SIG_DFL)
            for other in others:
                other.close()
            number = len(self._ids)
            os.environ.update(BITCLIMB_SEED=str(self._seed), BITCLIMB_WORKER=str(number))
            random.seed(f"{self._seed} {number}")
            np.random.seed([self._seed, number])
            # OpenMP would wait for ever for the helpers of the thread that forked.
            thread = threading.Thread(target=_serve, args=(self._function, parent))
            thread.start()
            thread.join()
        finally:
            os._exit(1)


def _serve(function: Callable[[Any], Any], parent: "Connection") -> None:
    # Otherwise each worker's BLAS and OpenMP would take every core.
    with contextlib.suppress(ImportError):
        import threadpoolctl

        threadpoolctl.threadpool_limits(1)
    with contextlib.suppress(EOFError, ConnectionError):
        while True:
            task = parent.recv()
            try:
                answer = pickle.dumps((function(task), None, ""))
            except BaseException as error:
                answer = pickle.dumps((None, _fit_to_send(error), traceback.format_exc()))
            flush_streams()
            parent.send_bytes(answer)


def _fit_to_send(error: BaseException) -> BaseException:
    try:
        pickle.loads(pickle.dumps(error))
    except Exception:
        return RuntimeError(f"{type(error).__name__}: {error}")
    return error
