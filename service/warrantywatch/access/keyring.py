"""A process's copy of the keys, so that a request costs no database read."""

import asyncio
import contextlib
import threading
import time
from collections.abc import Mapping
from concurrent.futures import Future
from dataclasses import dataclass

from warrantywatch.domain.errors import UnavailableError
from warrantywatch.store import keys
from warrantywatch.store.database import Database

MAX_AGE_SECONDS = 1.5
_RENEW_AFTER_SECONDS = 0.5
_LEAST_GAP_SECONDS = 0.05  # A flood of unknown keys must not become a flood of reads.


@dataclass(frozen=True)
class Copy:
    by_digest: Mapping[str, keys.Key]  # With the revoked keys: they too keep the service closed.
    read_at: float


class Keyring:
    """Renews its copy behind the requests' backs, and makes them wait only if it is too old to trust."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._reading: Future[bool] | None = None
        self._tried_at = -float("inf")
        self.copy: Copy | None = None
        self._read()

    def _read(self) -> bool:
        time.sleep(max(0.0, self._tried_at + _LEAST_GAP_SECONDS - time.monotonic()))
        self._tried_at = time.monotonic()
        with contextlib.suppress(UnavailableError), self._database.read() as connection:
            began = time.monotonic()
            self.copy = Copy({key.digest: key for key in keys.every(connection)}, began)
            return True
        return False

    def _renew(self) -> Future[bool]:
        """One read at a time, on a thread of its own, since the shared ones may all be at work."""
        if self._reading is None or self._reading.done():
            reading = self._reading = Future[bool]()
            reading.set_running_or_notify_cancel()  # So that a request which gives up cannot cancel it.

            def read() -> None:
                try:
                    reading.set_result(self._read())
                except Exception as error:
                    reading.set_exception(error)

            threading.Thread(target=read, name="keyring", daemon=True).start()
        return self._reading

    async def is_current(self, digest: str | None, patience: float) -> bool:
        """Whether `copy` can be trusted now. A digest that it lacks is looked for, as the key may be new."""
        now = time.monotonic()
        copy = self.copy
        unknown = copy is None or (digest is not None and digest not in copy.by_digest)
        oldest = now if unknown else now - MAX_AGE_SECONDS
        if copy and copy.read_at >= oldest:
            if copy.read_at < now - _RENEW_AFTER_SECONDS:
                self._renew()
            return True
        with contextlib.suppress(TimeoutError):
            async with asyncio.timeout(patience):
                while await asyncio.wrap_future(self._renew()):
                    if self.copy and self.copy.read_at >= oldest:
                        return True
        return False
