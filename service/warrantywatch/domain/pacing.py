"""The points at which long work may be paused or ended by whoever asked for it.

The pace is a context variable, so it follows a request into its threads. The scheduler, the commands and the
Python API set none, and then `give_way` does nothing.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Protocol

_LOCK_POLL_SECONDS = 0.05


class Stopped(BaseException):
    """Ends work whose result is not wanted, or not yet. Like a cancellation, it passes `except Exception`."""


class Pace(Protocol):
    def give_way(self) -> None:
        """Returns at once, or after a pause; or raises, which ends the work."""

    def stand_by(self) -> None:
        """As `give_way`, from work that waits for other work, and so needs no turn to compute."""

    def commit(self) -> None:
        """The work is about to change something, so it must run to its end, and only once."""


class _Lock(Protocol):
    def acquire(self, *, timeout: float) -> bool: ...

    def release(self) -> None: ...


_PACE = ContextVar[Pace | None]("pace", default=None)


def give_way() -> None:
    """Call it every few milliseconds of long work, where an exception would leave nothing half changed."""
    if (pace := _PACE.get()) is not None:
        pace.give_way()


def commit() -> None:
    """Call it before a change: `give_way` then neither pauses nor ends the rest of the work."""
    if (pace := _PACE.get()) is not None:
        pace.commit()


@contextmanager
def paced(pace: Pace | None) -> Iterator[None]:
    token = _PACE.set(pace)
    try:
        yield
    finally:
        _PACE.reset(token)


@contextmanager
def holding(lock: _Lock) -> Iterator[None]:
    """`with lock`, for one that may be held for long: the wait for it can be ended."""
    while not lock.acquire(timeout=_LOCK_POLL_SECONDS):
        if (pace := _PACE.get()) is not None:
            pace.stand_by()
    try:
        yield
    finally:
        lock.release()
