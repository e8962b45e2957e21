"""Shares one interpreter among requests, by what each turns out to cost: a multilevel feedback queue.

Every read starts in the first lane, which has room for all. One that outlasts a lane needs a seat in the
next. If none is free it is unwound, so that it holds no thread, connection, lock or memory while it waits,
and it is run again on its turn. Of the reads beyond the first lane one computes at a time, and that one
pauses while a request in the first is under way.
"""

import math
import sys
import threading
import time
from collections import deque
from collections.abc import Sequence
from concurrent.futures import Future
from dataclasses import dataclass

from warrantywatch import memory_use
from warrantywatch.domain.errors import UnavailableError
from warrantywatch.domain.pacing import Stopped


@dataclass(frozen=True)
class Lane:
    seats: float
    cpu_seconds: float = math.inf  # A read moves on once it has computed this long,
    seconds: float = math.inf  # or has taken this long, as when it waits for PostgreSQL or for a lock.


# The seats leave most of the 15 database connections and 40 threads to the first lane. More would finish no
# sooner, since one thread computes at a time. The last lane has two, so that one long download blocks nobody.
LANES = (Lane(math.inf, 0.03, 1), Lane(3, 0.25, 2), Lane(1, 2, 5), Lane(2))
MAX_WAITING = 200  # For each lane, so that slow reads cannot take up all the requests that are admitted.

_QUICK_SECONDS = 0.25  # Nobody pauses for a request that is older, such as an upload.
_FRESH_CPU_SECONDS = 0.01  # Beyond this a read in the first lane is likely to prove slow, and pauses too.
_PAUSE_RATIO = 4  # A slow read pauses at most this many times as long as it runs, so it cannot be starved.
_SLICE_SECONDS = 0.02  # Then the next slow read computes.
_LONGEST_SLICE_SECONDS = (
    0.5  # For a read that does not give way, or is blocked while others keep the process busy.
)
_IDLE_SHARE = 0.25  # If the process uses less of a core in a slice, the read that may compute is blocked.
# A thread gives up the interpreter's lock at each system call, some dozens of times in a quick request, and
# waits this long each time to get it back from one that is computing. Python's own choice is 5 ms.
_SWITCH_SECONDS, _SWITCH_SECONDS_BESIDE_SLOW = 0.002, 0.0001
_LOOK_SECONDS = 0.0005  # Between looks at the thread's clock, which is a system call.
_GROWTH = 0.02  # Of the memory allowed. A read during which less was added did not cause an overrun.


class NoSeat(Stopped):
    """The read has outlasted its lane, and the next is full."""


class ClientGone(Stopped):
    """Nobody waits for the answer."""


class _Stopwatch(threading.local):
    """A request moves between threads, and a thread between requests."""

    ticket: "Ticket | None" = None
    reading = 0.0

    def lap(self, ticket: "Ticket") -> float:
        now = time.thread_time()
        spent = now - self.reading if self.ticket is ticket else 0.0
        self.ticket, self.reading = ticket, now
        return spent


class Lanes:
    def __init__(self, memory: memory_use.Allowance | None = None, lanes: Sequence[Lane] = LANES) -> None:
        self.lanes = lanes
        self.memory = memory
        self.stopwatch = _Stopwatch()
        self._lock = threading.RLock()
        self._quick_left = threading.Condition(self._lock)
        self._baton_passed = threading.Condition(self._lock)
        self._baton: deque[Ticket] = deque()  # The slow read that may compute, and then those that want to.
        self._baton_since = 0.0
        self._seated: list[dict[Ticket, None]] = [{} for _ in lanes]  # Each in order of arrival.
        self._waiting: list[deque[tuple[Ticket, Future[None]]]] = [deque() for _ in lanes]

    def counts(self) -> list[tuple[int, int]]:
        """How many run, and how many wait, in each lane."""
        with self._lock:
            return list(zip(map(len, self._seated), map(len, self._waiting), strict=True))

    def move(self, ticket: "Ticket", lane: int) -> bool:
        """Takes a free seat, and gives up the one held."""
        with self._lock:
            if len(self._seated[lane]) >= self.lanes[lane].seats:
                return False
            self.leave(ticket)
            self._seat(ticket, lane)
            return True

    def queue(self, ticket: "Ticket", lane: int) -> Future[None]:
        """Gives up the seat held. The future is done once the ticket has one in this lane."""
        with self._lock:
            self.leave(ticket)
            if len(self._waiting[lane]) >= MAX_WAITING:
                raise UnavailableError("too many slow requests are waiting; ask again shortly")
            seated: Future[None] = Future()
            ticket.lane = lane
            self._waiting[lane].append((ticket, seated))
            self._call_next(lane)
            return seated

    def leave(self, ticket: "Ticket") -> None:
        """Gives up its seat, or its place in a queue."""
        with self._lock:
            lane = ticket.lane
            self._seated[lane].pop(ticket, None)
            if self._waiting[lane]:
                self._waiting[lane] = deque(each for each in self._waiting[lane] if each[0] is not ticket)
                self._call_next(lane)
            if not lane:
                self._quick_left.notify_all()
                return
            self.pass_baton(ticket)
            if not any(self._seated[1:]):
                sys.setswitchinterval(_SWITCH_SECONDS)

    def _seat(self, ticket: "Ticket", lane: int) -> None:
        ticket.lane, ticket.seated_at = lane, time.monotonic()
        self._seated[lane][ticket] = None
        if lane:
            sys.setswitchinterval(_SWITCH_SECONDS_BESIDE_SLOW)

    def _call_next(self, lane: int) -> None:
        while self._waiting[lane] and len(self._seated[lane]) < self.lanes[lane].seats:
            ticket, seated = self._waiting[lane].popleft()
            if seated.set_running_or_notify_cancel():
                self._seat(ticket, lane)
                seated.set_result(None)

    def pass_baton(self, ticket: "Ticket") -> None:
        """Or gives up its place in the line for it."""
        with self._lock:
            if ticket in self._baton:
                if self._baton[0] is ticket:
                    self._baton_since = time.monotonic()
                    self._baton_passed.notify_all()
                self._baton.remove(ticket)

    def take_baton(self, ticket: "Ticket") -> None:
        """Waits until no other slow read computes. One that is blocked loses the baton."""
        with self._lock:
            if len(self._baton) > 1 and time.monotonic() > self._baton_since + _SLICE_SECONDS:
                self.pass_baton(ticket)
            while not ticket.gone:
                if ticket not in self._baton:
                    self._baton.append(ticket)
                if (holder := self._baton[0]) is ticket:
                    return
                began, cpu = time.monotonic(), time.process_time()
                if not self._baton_passed.wait(_SLICE_SECONDS) and not holder.pausing:
                    blocked = time.process_time() - cpu < _IDLE_SHARE * (time.monotonic() - began)
                    if blocked or time.monotonic() > self._baton_since + _LONGEST_SLICE_SECONDS:
                        self.pass_baton(holder)

    def pause(self, ticket: "Ticket", seconds: float) -> None:
        """Waits, at most this long, until no request that goes before the ticket's is under way."""
        if not self._seated[0]:
            return
        deadline = time.monotonic() + seconds
        with self._lock:
            while newest := next(filter(ticket.yields_to, reversed(self._seated[0])), None):
                left = min(deadline, newest.seated_at + _QUICK_SECONDS) - time.monotonic()
                if left <= 0:
                    return
                self._quick_left.wait(left)

    def seated(self, lane: int) -> list["Ticket"]:
        with self._lock:
            return list(self._seated[lane])

    def most_pages(self) -> int:
        """Of the slow read that has taken the most memory."""
        slow = (ticket for lane in range(1, len(self.lanes)) for ticket in self.seated(lane))
        return max((ticket.pages for ticket in slow), default=0)


class Ticket:
    """One request's place in the lanes, and the `Pace` of its work."""

    def __init__(self, lanes: Lanes) -> None:
        self.lane = 0
        self.seated_at = 0.0
        self.gone = self.pausing = False
        self.cpu_seconds = 0.0
        self.pages = 0  # Of new memory that its threads have touched.
        self._lanes = lanes
        self._pages_before: dict[int, int] = {}  # By thread.
        self._memory_before = 0  # What the process held when this run proved slow.
        self._committed = False
        self._event_loop = threading.get_ident()  # Its thread, which must never wait.
        self._credit = 0.0  # How long it may pause.
        self._paused = self._looked_at = self._memory_looked_at = 0.0
        lanes.move(self, 0)

    def commit(self) -> None:
        self._committed = True

    def wait_for_seat(self) -> Future[None]:
        """After `NoSeat`."""
        self.cpu_seconds = self._paused = self._memory_before = self.pages = 0
        self._pages_before.clear()
        return self._lanes.queue(self, self.lane + 1)

    def yields_to(self, quick: "Ticket") -> bool:
        return self.lane > 0 or quick.cpu_seconds <= _FRESH_CPU_SECONDS

    def stand_by(self) -> None:
        if self._committed:
            return
        if self.gone:
            raise ClientGone
        self._lanes.pass_baton(self)
        self._move_on(time.monotonic())

    def give_way(self) -> None:
        if self._committed:
            return
        if self.gone:
            raise ClientGone
        now = time.monotonic()
        if now < self._looked_at + _LOOK_SECONDS or threading.get_ident() == self._event_loop:
            return
        spent = self._lanes.stopwatch.lap(self)
        self.cpu_seconds += spent
        self._move_on(now)
        self._credit = min(self._credit + _PAUSE_RATIO * spent, _QUICK_SECONDS)
        if self.lane:
            self._check_memory(now)
            self._lanes.take_baton(self)
        if self.lane or self.cpu_seconds > _FRESH_CPU_SECONDS:
            self._pause()
        self._looked_at = time.monotonic()
        self._paused += self._looked_at - now

    def _pause(self) -> None:
        began, self.pausing = time.monotonic(), True
        self._lanes.pause(self, self._credit)
        self._credit, self.pausing = max(self._credit - (time.monotonic() - began), 0), False

    def _move_on(self, now: float) -> None:
        lane = self._lanes.lanes[self.lane]
        if self.cpu_seconds > lane.cpu_seconds or now - self.seated_at - self._paused > lane.seconds:
            if not self._lanes.move(self, self.lane + 1):
                raise NoSeat
            self._paused = 0

    def _check_memory(self, now: float) -> None:
        memory = self._lanes.memory
        if memory is None or now < self._memory_looked_at + memory_use.LOOK_SECONDS:
            return
        self._memory_looked_at, used = now, memory_use.in_use()
        pages, thread = memory_use.pages_touched(), threading.get_ident()
        self.pages += pages - self._pages_before.get(thread, pages)
        self._pages_before[thread] = pages
        self._memory_before = self._memory_before or used
        allowed = memory.now() if used > memory.share else memory.share
        limit = max(allowed, self._memory_before + allowed * _GROWTH)
        if used > limit and self.pages >= self._lanes.most_pages():
            memory_use.give_back()
            if memory_use.in_use() > limit:
                raise UnavailableError(
                    f"this request would take the service beyond the {allowed / 2**20:,.0f} MiB left for it; "
                    "ask again when less is running, or raise the container's limit or "
                    "WARRANTYWATCH_MEMORY_LIMIT"
                )
