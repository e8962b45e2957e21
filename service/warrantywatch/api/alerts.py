"""Alerts, silences and the state of their destinations."""

from collections.abc import Callable
from datetime import datetime
from typing import Annotated, Literal

from fastapi import APIRouter, Query
from pydantic import BaseModel, BeforeValidator, Field

from warrantywatch.alerts import actions, queries
from warrantywatch.alerts.actions import Expiry, NewSilence, Remark
from warrantywatch.alerts.delivery import configured
from warrantywatch.alerts.documents import AlertDetail
from warrantywatch.alerts.queries import AlertList
from warrantywatch.api.deps import ActorDep, PageDep, Segment, ServicesDep
from warrantywatch.domain.alerts import Progress, Silence, StateFilter
from warrantywatch.domain.base import Name
from warrantywatch.domain.findings import AlertKind
from warrantywatch.services import Services
from warrantywatch.store import outbox, silences
from warrantywatch.store.database import Connection

router = APIRouter(tags=["alerts"])

_BLANK_IS_ANY = BeforeValidator(lambda value: value or None)


class SilenceList(BaseModel):
    silences: list[Silence]
    total: int = Field(description="How many match, on all pages.")


class DestinationList(BaseModel):
    destinations: list[Progress]


@router.get("/v1/alerts")
def list_alerts(
    services: ServicesDep,
    page: PageDep,
    product: Annotated[Name | None, _BLANK_IS_ANY, Query()] = None,
    state: Annotated[
        StateFilter | None, _BLANK_IS_ANY, Query(description="`open` is firing or acknowledged.")
    ] = None,
    kind: Annotated[AlertKind | None, _BLANK_IS_ANY, Query()] = None,
) -> AlertList:
    """Open alerts first, then the newest."""
    with services.database.read() as connection:
        return queries.list_alerts(
            connection,
            services.clock(),
            services.settings.public_url,
            product=product,
            state=state,
            kind=kind,
            limit=page.limit,
            offset=page.offset,
        )


@router.get("/v1/alerts/{alert_id}")
def get_alert(services: ServicesDep, alert_id: Segment) -> AlertDetail:
    """One alert with its evidence and history."""
    with services.database.read() as connection:
        return queries.alert_detail(connection, alert_id, services.clock(), services.settings.public_url)


def _act(services: Services, alert_id: str, action: Callable[[Connection, datetime], object]) -> AlertDetail:
    services.database.transact(lambda connection: action(connection, services.clock()))
    return get_alert(services, alert_id)


@router.post("/v1/alerts/{alert_id}/acknowledge")
def acknowledge_alert(
    services: ServicesDep, alert_id: Segment, actor: ActorDep, remark: Remark | None = None
) -> AlertDetail:
    """Records that someone is on it. The alert stays open."""
    note = remark.note if remark else ""
    return _act(services, alert_id, lambda c, now: actions.acknowledge(c, alert_id, actor, note, now))


@router.post("/v1/alerts/{alert_id}/accept")
def accept_level(
    services: ServicesDep, alert_id: Segment, actor: ActorDep, remark: Remark | None = None
) -> AlertDetail:
    """Resolves a claim-rate or claim-cost alert, and makes its level the baseline of its scope."""
    note = remark.note if remark else ""
    return _act(services, alert_id, lambda c, now: actions.accept(c, alert_id, actor, note, now))


@router.delete("/v1/alerts/{alert_id}/accept")
def withdraw_acceptance(services: ServicesDep, alert_id: Segment, actor: ActorDep) -> AlertDetail:
    """Restores the baseline that held before the level was accepted."""
    return _act(services, alert_id, lambda c, now: actions.withdraw_acceptance(c, alert_id, actor, now))


@router.post("/v1/alerts/{alert_id}/silence", status_code=201)
def silence_alert(services: ServicesDep, alert_id: Segment, actor: ActorDep, expiry: Expiry) -> Silence:
    """Silences this one alert."""
    return create_silence(services, actor, NewSilence(alert_id=alert_id, **expiry.model_dump()))


@router.post("/v1/silences", status_code=201)
def create_silence(services: ServicesDep, actor: ActorDep, silence: NewSilence) -> Silence:
    """Holds back the notifications of matching alerts, present and future, until it expires."""
    return services.database.transact(lambda c: actions.silence(c, silence, actor, services.clock()))


@router.get("/v1/silences")
def list_silences(
    services: ServicesDep, page: PageDep, state: Literal["active", "expired"] = "active"
) -> SilenceList:
    """Silences, newest first."""
    with services.database.read() as connection:
        found, total = silences.search(
            connection, services.clock(), expired=state == "expired", limit=page.limit, offset=page.offset
        )
    return SilenceList(silences=found, total=total)


@router.delete("/v1/silences/{silence_id}")
def end_silence(services: ServicesDep, silence_id: Segment, actor: ActorDep) -> Silence:
    """Ends a silence now. Alerts that it held back and that are still open are sent."""
    return services.database.transact(lambda c: actions.end_silence(c, silence_id, actor, services.clock()))


@router.get("/v1/destinations")
def list_destinations(services: ServicesDep) -> DestinationList:
    """How far delivery has come at each destination in the operator's settings."""
    names = [destination.name for destination in configured(services.settings)]
    with services.database.read() as connection:
        return DestinationList(destinations=outbox.progress(connection, names))
