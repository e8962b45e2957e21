"""Measures and caps this process's memory. Only Linux can; elsewhere nothing is capped."""

import ctypes
import mmap
import sys
from contextlib import suppress
from pathlib import Path

if sys.platform == "linux":
    import resource

_RESIDENT, _SHARED, _DATA = 1, 2, 5  # Fields of /proc/self/statm.
_M_ARENA_MAX = -8


def cap(size: int | None) -> None:
    """An allocation that would take the process beyond about `size` bytes in use fails.

    The kernel counts address space, so what the libraries have set aside by now and not used is added.
    """
    if size is None or sys.platform != "linux":
        return
    _, most = resource.getrlimit(resource.RLIMIT_DATA)
    size += _pages()[_DATA] * mmap.PAGESIZE - in_use()
    resource.setrlimit(resource.RLIMIT_DATA, (size if most < 0 else min(size, most), most))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # Some libraries abort when they get no memory.


def _pages() -> list[int]:
    try:
        return list(map(int, Path("/proc/self/statm").read_bytes().split()))
    except OSError:
        return [0] * (_DATA + 1)


def in_use() -> int:
    """The resident bytes that no file backs, and that the kernel therefore cannot take back."""
    pages = _pages()
    return (pages[_RESIDENT] - pages[_SHARED]) * mmap.PAGESIZE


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


def give_back() -> None:
    """Returns freed memory to the system."""
    _ask_glibc("malloc_trim", 0)
