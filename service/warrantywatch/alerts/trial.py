"""A made-up alert, sent past the outbox to see whether each destination works."""

import asyncio
from collections.abc import Callable
from datetime import datetime

from warrantywatch.alerts.delivery import configured
from warrantywatch.alerts.destination import DeliveryError, Destination, attempt
from warrantywatch.alerts.documents import Notification
from warrantywatch.domain.alerts import AlertRecord, AlertState, new_id
from warrantywatch.domain.findings import Finding
from warrantywatch.settings import Settings

_FINDING = Finding(
    kind="data_quality", rule="test", summary="This is a test of warrantywatch's alerts. Nothing is wrong."
)


async def try_destinations(settings: Settings, clock: Callable[[], datetime]) -> dict[str, str | None]:
    """What went wrong at each destination, or None where it worked."""
    now = clock()
    alert = AlertRecord(new_id("al"), "warrantywatch-test", "EUR", _FINDING, now, now)

    def notification(state: AlertState) -> Notification:
        ended = now if state == "resolved" else None
        marks = {"change_id": new_id("ch"), "notified_at": now, "test": True}
        return Notification.of(alert, (), settings.public_url, state=state, resolved_at=ended, **marks)

    firing, resolved = notification("firing"), notification("resolved")

    async def try_one(destination: Destination) -> str | None:
        try:
            async with attempt(settings.delivery_timeout_seconds):
                await destination.send(firing, clock())
                # Alertmanager would tell no receiver of an alert that ends within its group_wait.
                if not destination.expires_alerts:
                    await destination.send(resolved, clock())
        except DeliveryError as error:
            return str(error)
        finally:
            await destination.close()
        return None

    destinations = configured(settings)
    problems = await asyncio.gather(*map(try_one, destinations))
    return {destination.name: problem for destination, problem in zip(destinations, problems, strict=True)}
