"""Queues the weekly digest and the monthly report for the channels that ask for them, once each."""

import asyncio
import logging
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from anyio import to_thread

from warrantywatch.alerts.delivery import channels
from warrantywatch.alerts.messages import Attachment, ChannelMessage, QueuedMessage
from warrantywatch.config.channels import ChannelRoute
from warrantywatch.domain.errors import WarrantyWatchError
from warrantywatch.monitor.analyst import Analyst
from warrantywatch.reports.digest import weekly_digest
from warrantywatch.reports.monthly.content import monthly_report
from warrantywatch.reports.monthly.files import MEDIA_TYPES, as_file
from warrantywatch.reports.selection import select_products
from warrantywatch.settings import Settings
from warrantywatch.store import alerts, erasures, outbox
from warrantywatch.store.database import Database
from warrantywatch.store.families import memberships

log = logging.getLogger(__name__)

_FIRST_LOOK_SECONDS = 5  # By then the courier has registered the destinations.
_LOOK_EVERY_SECONDS = 600


@dataclass(frozen=True)
class Mailings:
    settings: Settings
    database: Database
    clock: Callable[[], datetime]
    analyst: Analyst

    def _report(self, routes: list[ChannelRoute], names: list[str], month: date) -> ChannelMessage:
        named = {name for route in routes for name in route.family}
        family = named.pop() if len(named) == 1 and all(route.family for route in routes) else None
        product = names[0] if len(names) == 1 and not family and routes[0].product else None
        with self.database.read() as connection:
            selection = select_products(connection, product, family, names)
        report = monthly_report(self.database, self.analyst, selection, self.clock(), f"{month:%Y-%m}")
        files = [as_file(report, format) for format in MEDIA_TYPES]
        return ChannelMessage(
            id=f"report-{month:%Y-%m}",
            title=files[0].subject,
            paragraphs=[*files[0].headlines, "The report is attached, to print and as a workbook."],
            link=f"{self.settings.public_url}/provision",
            link_text="Open the provision",
            attachments=[
                Attachment(name=file.name, media_type=file.media_type.partition(";")[0], content=file.content)
                for file in files
            ],
        )

    def _queue(self, name: str, routes: list[ChannelRoute], mailing: outbox.Mailing, period: date) -> None:
        now = self.clock()
        with self.database.read() as connection:
            if not outbox.awaits(connection, name, mailing, period):
                return
            last_erasure, families = erasures.latest(connection), memberships(connection)
            names = [each for each in families if any(route.covers(each, families[each]) for route in routes)]
            if not names:
                return
            digest = mailing == "digest" and weekly_digest(
                connection, names, period, now, self.settings.public_url
            )
        body = QueuedMessage(message=digest or self._report(routes, names, period)).model_dump_json()
        with self.database.write() as connection:
            if erasures.latest(connection) != last_erasure:
                return  # It may hold what has been erased since. The next look writes it anew.
            alerts.lock(connection)
            outbox.enqueue_mailing(connection, name, mailing, period, body, now)

    def queue_due(self) -> None:
        """A week begins on Monday, in UTC. A month's report waits for late claims until `report_day`."""
        today = self.clock().date()
        periods: dict[outbox.Mailing, date] = {"digest": today - timedelta(days=today.weekday())}
        if today.day >= self.settings.report_day:
            periods["report"] = (today.replace(day=1) - timedelta(days=1)).replace(day=1)
        for channel in channels(self.settings):
            for mailing, period in periods.items():
                if routes := [route for route in channel.routes if getattr(route, mailing)]:
                    try:
                        self._queue(channel.name, routes, mailing, period)
                    except WarrantyWatchError as error:
                        log.warning("the %s for %s waits: %s", mailing, channel.name, error)

    async def run(self, stop: asyncio.Event) -> None:
        pause = _FIRST_LOOK_SECONDS
        while True:
            with suppress(TimeoutError):
                await asyncio.wait_for(stop.wait(), pause)
            if stop.is_set():
                return
            await to_thread.run_sync(self.queue_due)
            pause = _LOOK_EVERY_SECONDS
