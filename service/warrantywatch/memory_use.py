"""Measures and caps this process's memory. Only Linux can; elsewhere nothing is capped."""

import ctypes
import mmap
import sys
from contextlib import suppress
from pathlib import Path

if sys.platform == "linux":
    import resource


def cap(size: int | None) -> None:
    """An allocation that would take the process's own data beyond `size` bytes fails."""
    if size is None or sys.platform != "linux":
        return
    _, most = resource.getrlimit(resource.RLIMIT_DATA)
    resource.setrlimit(resource.RLIMIT_DATA, (size if most < 0 else min(size, most), most))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # Some libraries abort when they get no memory.


def in_use() -> int:
    """The resident bytes that no file backs, and that the kernel therefore cannot take back."""
    try:
        _, resident, shared, *_ = map(int, Path("/proc/self/statm").read_bytes().split())
    except OSError:
        return 0
    return (resident - shared) * mmap.PAGESIZE


def pages_touched() -> int:
    """How many pages this thread has been the first to use, since it began."""
    if sys.platform != "linux":
        return 0
    return resource.getrusage(resource.RUSAGE_THREAD).ru_minflt


def give_back() -> None:
    """Returns freed memory to the system. glibc keeps it for each thread that once used it."""
    if sys.platform == "linux":
        with suppress(AttributeError):  # Another C library.
            ctypes.CDLL(None).malloc_trim(0)
