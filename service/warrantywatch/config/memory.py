"""The memory that the service may use, and how its processes share it.

Since Kubernetes 1.28 one process that passes a container's limit has all of them killed, so the shares add up
to the limit. A process has more than its own only while the others leave it unused.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from pydantic import ByteSize, Field, field_validator

from warrantywatch.config.base import SettingsGroup

MIN_LIMIT_BYTES = 2**30  # Below this, a process's share would hardly hold its libraries.

_SERVICE, _WORKERS, _FILE_READER = 0.4, 0.4, 0.2
_CACHE = 1 / 3  # Of a process's share. The rest is for its libraries and for the work in hand.
_DEFAULT_CACHE_BYTES = 256 * 2**20
_NO_LIMIT = 2**60  # Version 1 of cgroups writes "none" as a number near 2⁶³.


@dataclass(frozen=True)
class MemoryShares:
    """In bytes. With no limit, a process has no cap."""

    limit: int | None = None

    def _part(self, share: float) -> int | None:
        return None if self.limit is None else int(self.limit * share)

    @property
    def service(self) -> int | None:
        """The process that serves requests and consumes Kafka."""
        return self._part(_SERVICE)

    @property
    def file_reader(self) -> int | None:
        """The process that opens a workbook. One runs at a time."""
        return self._part(_FILE_READER)

    def worker(self, workers: int = 1) -> int | None:
        """Each of the scheduler's computing processes."""
        return self._part(_WORKERS / workers)

    @staticmethod
    def cache(share: int | None) -> int:
        """What a process with this share may keep between one piece of work and the next."""
        return _DEFAULT_CACHE_BYTES if share is None else int(share * _CACHE)


def _limit_files(groups: str, root: Path) -> Iterator[Path]:
    """Of this process's control group and of those above it. In a container the root is the group itself."""
    for line in groups.splitlines():
        _, controllers, group = line.split(":", 2)
        if not controllers or "memory" in controllers.split(","):
            base, name = (root / "memory", "memory.limit_in_bytes") if controllers else (root, "memory.max")
            own = Path(group.lstrip("/"))
            yield from (base / folder / name for folder in (own, *own.parents))


def cgroup_limit(groups: Path = Path("/proc/self/cgroup"), root: Path = Path("/sys/fs/cgroup")) -> int | None:
    """The lowest memory limit that Linux holds this process to, as Docker, Kubernetes and systemd set it."""
    limits = []
    with suppress(OSError, ValueError):
        for file in _limit_files(groups.read_text(), root):
            with suppress(OSError, ValueError):  # It is absent, or says "max".
                limits.append(int(file.read_text()))
    return min((limit for limit in limits if limit < _NO_LIMIT), default=None)


class MemorySettings(SettingsGroup):
    memory_limit: ByteSize | None = Field(
        None, description="For all the service's processes, as 3GiB. By default, the container's limit."
    )
    cache_size: ByteSize | None = Field(
        None, description="What each process may keep of the products. By default it follows the limit."
    )

    @field_validator("memory_limit", "cache_size", mode="before")
    @classmethod
    def _as_kubernetes_writes_it(cls, size: object) -> object:
        return f"{size}B" if isinstance(size, str) and size.endswith("i") else size

    @field_validator("memory_limit")
    @classmethod
    def _is_enough(cls, size: ByteSize | None) -> ByteSize | None:
        if size is not None and size < MIN_LIMIT_BYTES:
            raise ValueError("is too little to run in; give 1GiB or more, with its unit")
        return size

    @property
    def memory(self) -> MemoryShares:
        limit = self.memory_limit or cgroup_limit()
        return MemoryShares(limit and max(int(limit), MIN_LIMIT_BYTES))

    def cache_bytes(self, share: int | None) -> int:
        """The cache's budget in a process with this share of the memory."""
        return MemoryShares.cache(share) if self.cache_size is None else int(self.cache_size)
