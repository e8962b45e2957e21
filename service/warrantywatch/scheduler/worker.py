"""Computes in a child process, so that statistics never hold the interpreter lock that ingest needs.

A product that crashes or hangs its computation takes only the child with it.
"""

import asyncio
import gc
import json
import os
import pickle
import signal
import struct
import sys
import traceback
from contextlib import nullcontext, suppress
from dataclasses import asdict
from datetime import datetime
from typing import Any

import numpy as np
from scipy import linalg

from warrantywatch import memory_use
from warrantywatch.domain.errors import UnavailableError
from warrantywatch.logs import configure_logging
from warrantywatch.memory_use import Allowance, Cap
from warrantywatch.monitor.cache import cache_of
from warrantywatch.scheduler.recompute import Computed, compute
from warrantywatch.store.database import Database

_LENGTH = struct.Struct("!Q")
# A thread for each core, or Arrow's own allocator, would reserve much of the memory that is allowed.
_FRUGAL = {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", "ARROW_DEFAULT_MEMORY_POOL": "system"}
_TIMEOUT_SECONDS = 600
_CACHE_BYTES, _MEMORY = "WORKER_CACHE_BYTES", "WORKER_MEMORY"
_MORE_MEMORY = "raise the container's memory limit or WARRANTYWATCH_MEMORY_LIMIT, or split the product"


class ComputeError(Exception):
    """The product's computation failed. The message is the traceback."""


def _framed(message: object) -> bytes:
    payload = pickle.dumps(message)
    return _LENGTH.pack(len(payload)) + payload


class Worker:
    def __init__(
        self, database_url: str, cache_bytes: int | None = None, memory: Allowance | None = None
    ) -> None:
        self._database_url = database_url
        sizes = {_CACHE_BYTES: cache_bytes, _MEMORY: memory and json.dumps(asdict(memory))}
        self._environment = _FRUGAL | {name: str(size) for name, size in sizes.items() if size is not None}
        self._process: asyncio.subprocess.Process | None = None

    async def start(self) -> None:
        if self._process is not None and self._process.returncode is None:
            return
        self._process = await asyncio.create_subprocess_exec(
            sys.executable,
            "-P",
            "-m",
            __name__,
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            env=os.environ | self._environment,
        )
        await self._ask(self._database_url)

    async def _ask(self, message: object) -> Any:
        assert self._process and self._process.stdin and self._process.stdout
        try:
            async with asyncio.timeout(_TIMEOUT_SECONDS):
                self._process.stdin.write(_framed(message))
                (length,) = _LENGTH.unpack(await self._process.stdout.readexactly(_LENGTH.size))
                return pickle.loads(await self._process.stdout.readexactly(length))
        except (EOFError, OSError, RuntimeError) as error:
            await self.stop()
            reason = (
                f"ran over {_TIMEOUT_SECONDS} s"
                if isinstance(error, TimeoutError)
                else f"died, perhaps out of memory; if so, {_MORE_MEMORY}"
            )
            raise ComputeError(f"the computing process {reason}") from error

    async def compute(self, product: str, now: datetime) -> Computed:
        await self.start()
        answer: Computed | UnavailableError | str = await self._ask((product, now))
        if isinstance(answer, str):
            raise ComputeError(answer)
        if isinstance(answer, Exception):
            raise answer
        return answer

    async def stop(self) -> None:
        process, self._process = self._process, None
        if process is not None and process.returncode is None:
            process.kill()  # It only reads, so nothing is lost.
            await process.wait()


def _cap() -> Cap | None:
    if _MEMORY not in os.environ:
        return None
    # Each OpenBLAS takes its buffer at its first use, and if it gets none it ends the process or spins.
    square = np.eye(256)
    linalg.solve(square @ square + 1, square)
    return Cap(Allowance(**json.loads(os.environ[_MEMORY])))


def _within_memory(database: Database, product: str, now: datetime, cap: Cap | None) -> Computed | str:
    """What is kept of other products must not fail this one, so it is tried again without."""
    cache = cache_of(database)
    for _ in range(2 if cache.nbytes else 1):
        with suppress(MemoryError), cap.held() if cap else nullcontext():
            return compute(database, product, now)
        cache.clear()
        gc.collect()
        memory_use.give_back()
    share = f"the {cap.size / 2**20:,.0f} MiB that were left for it" if cap else "there is"
    return f"the product needs more memory than {share}; {_MORE_MEMORY}"


def _serve() -> None:
    """Answers requests on standard input until the parent closes it or dies."""
    for stop_signal in (signal.SIGINT, signal.SIGTERM):
        signal.signal(stop_signal, signal.SIG_IGN)  # The parent decides when to stop.
    if hasattr(os, "nice"):
        os.nice(5)
    configure_logging("WARNING")  # The child shares the parent's log, where every line is JSON.
    memory_use.keep_large_blocks_apart()
    requests, answers, sys.stdout = sys.stdin.buffer, sys.stdout.buffer, sys.stderr
    database, cap = None, _cap()
    while header := requests.read(_LENGTH.size):
        request = pickle.loads(requests.read(*_LENGTH.unpack(header)))
        answer: Computed | UnavailableError | str | None = None
        try:
            if database is None:
                database = Database(request)
                cache = cache_of(database)
                cache.budget = int(os.environ.get(_CACHE_BYTES, cache.budget))
            else:
                answer = _within_memory(database, request[0], request[1], cap)
        except UnavailableError as error:
            answer = UnavailableError(str(error))
        except Exception:
            answer = traceback.format_exc()
        try:
            answers.write(_framed(answer))
            answers.flush()
        except BrokenPipeError:
            os._exit(0)  # The parent was killed. A normal exit would try to flush again.


if __name__ == "__main__":
    _serve()
