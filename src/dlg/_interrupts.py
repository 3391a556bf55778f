"""Stopping compiled calls in other threads, which Ctrl-C does not reach."""

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
_failures: ContextVar[list[BaseException] | None] = ContextVar("failures", default=None)


def check() -> None:
    """The core calls this ten times a second, and stops if it raises."""
    if _failures.get():
        raise KeyboardInterrupt


def map_in_threads(
    work: Callable[[_Item], _Result], items: Iterable[_Item], threads: int
) -> list[_Result]:
    """An interrupt, or an error in one item, also stops the items that are under way."""
    from concurrent.futures import ThreadPoolExecutor

    failures: list[BaseException] = []
    with ThreadPoolExecutor(threads, initializer=_failures.set, initargs=(failures,)) as pool:
        try:
            return list(pool.map(work, items))
        except BaseException as error:
            failures.append(error)
            pool.shutdown(cancel_futures=True)
            raise
