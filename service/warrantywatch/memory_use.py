"""Measures and caps this process's memory. Only Linux can; elsewhere nothing is capped."""

import ctypes
import mmap
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Self

if sys.platform == "linux":
    import resource

LOOK_SECONDS = 0.05
_LENT_UP_TO = 0.85  # Of the limit. The rest is for what two processes may take between one look and the next.
_RESIDENT, _SHARED, _DATA = 1, 2, 5  # Fields of /proc/self/statm.
_M_ARENA_MAX, _M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -8, -1, -3
_LARGE_BLOCK = 3 * 2**20  # A column of some 400,000 claims.


def _pages(process: int | str = "self") -> list[int]:
    try:
        return list(map(int, Path(f"/proc/{process}/statm").read_bytes().split()))
    except OSError:
        return [0] * (_DATA + 1)


def in_use(process: int | str = "self") -> int:
    """The resident bytes that no file backs, and that the kernel therefore cannot take back."""
    pages = _pages(process)
    return (pages[_RESIDENT] - pages[_SHARED]) * mmap.PAGESIZE


def _family(service: int) -> set[int] | None:
    """The service and its children; None where the kernel does not list those."""
    listings = list(Path(f"/proc/{service}/task").glob("*/children"))
    found = {service}
    for listing in listings:
        with suppress(OSError):  # Its thread has ended.
            found.update(map(int, listing.read_bytes().split()))
    return found if listings else None


@dataclass(frozen=True)
class Allowance:
    """A process's share of a limit in bytes, and whatever the service's other processes leave unused."""

    share: int
    limit: int = 0  # With none, nothing is lent.
    service: int = field(default_factory=os.getpid)

    @classmethod
    def of(cls, share: int | None, limit: int | None) -> Self | None:
        return cls(share, limit) if share and limit else None

    def now(self) -> int:
        family = _family(self.service) if self.limit else None
        if family is None:
            return self.share
        return max(self.share, int(self.limit * _LENT_UP_TO) - sum(map(in_use, family - {os.getpid()})))


class Cap:
    """Makes an allocation fail that would take this process beyond about its allowance."""

    def __init__(self, allowance: Allowance) -> None:
        self.size = allowance.share
        self._allowance = allowance
        self._working = threading.Event()
        if sys.platform == "linux":
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # Some libraries abort when they get no memory.
            threading.Thread(target=self._follow, daemon=True).start()
        # The kernel counts address space, of which libraries and threads have set aside more than they use.
        self._unused = _pages()[_DATA] * mmap.PAGESIZE - in_use()

    @contextmanager
    def held(self) -> Iterator[None]:
        """Meanwhile the cap follows the allowance, so that what was lent is taken back when it is needed."""
        self._set()
        self._working.set()
        try:
            yield
        finally:
            self._working.clear()

    def _set(self) -> None:
        if sys.platform == "linux":
            allowed, (_, most) = self._allowance.now(), resource.getrlimit(resource.RLIMIT_DATA)
            size = allowed + self._unused
            resource.setrlimit(resource.RLIMIT_DATA, (size if most < 0 else min(size, most), most))
            self.size = allowed

    def _follow(self) -> None:
        while self._working.wait():
            time.sleep(LOOK_SECONDS)
            with suppress(MemoryError):
                self._set()


def pages_touched() -> int:
    """How many pages this thread has been the first to use, since it began."""
    if sys.platform != "linux":
        return 0
    return resource.getrusage(resource.RUSAGE_THREAD).ru_minflt


def _ask_glibc(function: str, *arguments: int) -> None:
    if sys.platform == "linux":
        with suppress(AttributeError):  # Another C library.
            getattr(ctypes.CDLL(None), function)(*arguments)


def share_one_heap() -> None:
    """Lets a thread use what another has freed. Otherwise each keeps as much as its largest request took."""
    _ask_glibc("mallopt", _M_ARENA_MAX, 1)


def keep_large_blocks_apart() -> None:
    """Each goes back to the system when it is freed. In the heap they would leave holes."""
    _ask_glibc("mallopt", _M_MMAP_THRESHOLD, _LARGE_BLOCK)
    _ask_glibc("mallopt", _M_TRIM_THRESHOLD, 10 * _LARGE_BLOCK)  # It adapts no more after that call.


def give_back() -> None:
    """Returns freed memory to the system."""
    _ask_glibc("malloc_trim", 0)
