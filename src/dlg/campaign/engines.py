"""Where tasks run: in this process, on local worker processes, or on a Dask cluster."""

import multiprocessing
import os
import signal
import sys
import threading
import time
import types
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Mapping
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ProcessPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, Generic, Protocol, TypeAlias, TypeVar

from dlg import _checks
from dlg.errors import InputError, install_hint, warn
from dlg.solvers.batch import cores
from dlg.solvers.process import supervised

Job: TypeAlias = Callable[[], str]
_Label = TypeVar("_Label")
_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_CONNECT_SECONDS = 10
_MOST_DEATHS = 20  # of workers under a job that never starts, before it is suspected too
_UNWIND_SECONDS = 2.0  # for a stopped job to kill its solver
_LOOK_SECONDS = 5.0  # between looks at the size of a cluster


class WorkerDiedError(Exception):
    """The process died under a job, as when the system runs out of memory."""


@dataclass
class _Entry(Generic[_Label]):
    label: _Label
    job: Job
    deaths: int = 0
    suspect: bool = False


class Engine(Protocol):
    crowded: bool
    """Whether a worker holds several jobs, so that its death does not tell which one killed it."""

    def workers(self) -> int:
        """How many jobs really run at once."""

    def room(self) -> int:
        """How many jobs may be under way at once."""

    def submit(self, job: Job) -> Future[str]: ...

    def result(self, future: Future[str]) -> str: ...

    def close(self) -> None: ...


def outcomes(
    engine: Engine, jobs: Iterable[tuple[_Label, Job]], began: Callable[[_Label], bool]
) -> Generator[tuple[_Label, str | None], None, None]:
    """Each job's result as it ends, or None if it killed its workers. Few are held at a time.

    A job whose worker dies gets one more try, alone if workers are shared. If it had not `began`,
    it was only waiting there, and the death does not count against it.
    """
    fresh = (_Entry(label, job) for label, job in jobs)
    again, suspects = deque[_Entry[_Label]](), deque[_Entry[_Label]]()
    running: dict[Future[str], _Entry[_Label]] = {}
    try:
        while True:
            while len(running) < engine.room():
                if (entry := again.popleft() if again else next(fresh, None)) is None:
                    break
                running[engine.submit(entry.job)] = entry
            if not running and not suspects:
                return
            if not running:
                entry = suspects.popleft()
                running[engine.submit(entry.job)] = entry
            for future in wait(running, _LOOK_SECONDS, FIRST_COMPLETED).done:
                entry = running.pop(future)
                try:
                    yield entry.label, engine.result(future)
                except WorkerDiedError:
                    entry.deaths += 1
                    if not began(entry.label) and entry.deaths < _MOST_DEATHS:
                        again.append(entry)
                    elif entry.suspect:
                        yield entry.label, None
                    else:
                        entry.suspect = True
                        (suspects if engine.crowded else again).append(entry)
    finally:
        for future in running:
            future.cancel()


@contextmanager
def engine_for(client: Any, workers: int | None) -> Iterator[Engine]:
    if client is not None and workers is not None:
        raise InputError("workers counts local processes; leave it out when Dask runs the cases")
    with ExitStack() as stack:
        engine: Engine
        if client is not None:
            engine = _Dask(stack.enter_context(_connect(client)) if type(client) is str else client)
        else:
            count = cores() if workers is None else _checks.count("workers", workers)
            engine = _Here() if count == 1 else _Processes(count)
        yield stack.enter_context(closing(engine))


class _Here:
    crowded = False

    def room(self) -> int:
        return 1

    workers = room

    def submit(self, job: Job) -> Future[str]:
        future = Future[str]()
        future.set_result(job())
        return future

    def result(self, future: Future[str]) -> str:
        return future.result()

    def close(self) -> None:
        pass


class _Processes:
    """One pool for each worker, because a death in a shared pool would end every job in it."""

    crowded = False

    def __init__(self, count: int) -> None:
        self._count = count
        self._limits = {name: os.environ.get(name) for name in _THREAD_LIMITS}
        self._context = multiprocessing.get_context("spawn")
        self._lifeline, self._held_end = self._context.Pipe(duplex=False)
        self._idle: list[ProcessPoolExecutor] = []
        self._busy: dict[Future[str], ProcessPoolExecutor] = {}

    def room(self) -> int:
        return self._count

    workers = room

    def submit(self, job: Job) -> Future[str]:
        while self._idle:
            with suppress(BrokenProcessPool):
                return self._give(self._idle.pop(), job)
        pool = ProcessPoolExecutor(1, self._context, _start_worker, (self._lifeline,))
        with _bare_start():
            return self._give(pool, job)

    def _give(self, pool: ProcessPoolExecutor, job: Job) -> Future[str]:
        future = pool.submit(_work, job, self._limits)
        self._busy[future] = pool
        return future

    def result(self, future: Future[str]) -> str:
        self._idle.append(self._busy.pop(future))
        try:
            return future.result()
        except BrokenProcessPool:
            self._idle.pop().shutdown()
            raise WorkerDiedError from None

    def close(self) -> None:
        self._held_end.close()
        for pool in (*self._idle, *self._busy.values()):
            pool.shutdown(cancel_futures=True)
        self._lifeline.close()


@contextmanager
def _bare_start() -> Iterator[None]:
    """Start a process with one thread, and without running the user's script again in it."""
    main, unset = sys.modules["__main__"], [key for key in _THREAD_LIMITS if key not in os.environ]
    sys.modules["__main__"] = types.ModuleType("__main__")
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield
    finally:
        sys.modules["__main__"] = main
        for key in unset:
            del os.environ[key]


_working = threading.Event()


def _start_worker(lifeline: Connection) -> None:
    """Make the worker end when the run does, even if the run is killed."""

    def stop(*_: object) -> None:
        if _working.is_set():
            _working.clear()
            raise SystemExit  # unwinds the job, which kills a solver that is running
        os._exit(1)

    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        while True:  # Python misses a signal that lands just before a blocking call
            if sys.platform == "win32":
                signal.raise_signal(signal.SIGTERM)
            else:
                signal.pthread_kill(main, signal.SIGTERM)
            time.sleep(_UNWIND_SECONDS)

    main = threading.get_ident()
    signal.signal(signal.SIGINT, lambda *_: None)
    signal.signal(signal.SIGTERM, stop)
    threading.Thread(target=watch, daemon=True).start()


def _work(job: Job, limits: Mapping[str, str | None] | None = None) -> str:
    """`limits` are the user's own, which a solver gets in place of the worker's."""
    try:
        _working.set()
        with supervised(lambda: True, limits):
            return job()
    except SystemExit:
        os._exit(1)
    finally:
        _working.clear()


class _Dask:
    crowded = True

    def __init__(self, client: Any) -> None:
        if not hasattr(client, "get_executor"):
            raise InputError(
                f"client must be a dask.distributed.Client or a scheduler's address, not {client!r}"
            )
        self._client, self._room, self._looked = client, 0, -_LOOK_SECONDS
        self._executor = client.get_executor(pure=False)
        self._limits = _before_dask()

    def workers(self) -> int:
        with _cluster_errors():
            return max(1, int(sum(self._client.nthreads().values())))

    def room(self) -> int:
        """Enough to keep a growing cluster busy, and to make an adaptive one grow."""
        if not self._room or time.monotonic() - self._looked > _LOOK_SECONDS:
            self._room = max(64, 4 * self.workers())
            self._looked = time.monotonic()
        return self._room

    def submit(self, job: Job) -> Future[str]:
        with _cluster_errors():
            future: Future[str] = self._executor.submit(_work_on_dask, job, self._limits)
        return future

    def result(self, future: Future[str]) -> str:
        with _cluster_errors():
            return future.result()

    def close(self) -> None:
        with suppress(Exception):  # the cluster may be gone
            self._executor.shutdown(wait=False)


def _nannys() -> dict[str, str]:
    """The variables that Dask sets for each worker that it starts, and in whoever starts them."""
    import dask

    values = {"PYTHONHASHSEED": 6640, **dask.config.get("distributed.nanny.pre-spawn-environ", {})}
    return {name: str(value) for name, value in values.items()}


def _before_dask() -> dict[str, str | None]:
    """The user's own values of those. A cluster in this process has overwritten them already."""
    now = {name: os.environ.get(name) for name in _nannys()}
    with suppress(OSError):
        entries = os.fsdecode(Path("/proc/self/environ").read_bytes()).split("\0")
        at_start = dict(entry.partition("=")[::2] for entry in entries)
        now |= {name: at_start.get(name) for name, value in _nannys().items() if now[name] == value}
    return now


def _work_on_dask(job: Job, limits: Mapping[str, str | None]) -> str:
    """Dask cannot stop a task that is under way, so a solver must look whether it was cancelled."""
    from distributed import get_worker

    worker = get_worker()
    task, nannys = worker.state.tasks[worker.get_current_task()], _nannys()
    undone = {k: v for k, v in limits.items() if k in nannys and os.environ.get(k) == nannys[k]}
    with supervised(lambda: task.state != "cancelled", undone):
        return job()


@contextmanager
def _cluster_errors() -> Iterator[None]:
    from distributed import KilledWorker

    try:
        yield
    except KilledWorker:
        raise WorkerDiedError from None
    except InputError:
        raise
    except (Exception, CancelledError) as error:
        reason = f"{type(error).__name__}: {error}".removesuffix(": ")
        raise InputError(
            f"the Dask cluster failed ({reason}); see that it is running "
            "and has dlg installed, and run again to resume"
        ) from error


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError(f"a scheduler needs Dask; {install_hint('dask')}") from None
    if not address.strip():  # Dask would start a cluster of its own
        raise InputError("the scheduler's address is empty; give one such as tcp://127.0.0.1:8786")
    try:
        client: Any = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)  # type: ignore[no-untyped-call]
    except Exception as error:
        raise InputError(
            f"cannot reach a Dask scheduler at {address} ({error}); check the address, and that "
            "it is running"
        ) from error
    if not client.nthreads():
        warn(f"the scheduler at {address} has no workers yet; the run waits for them")
    return client
