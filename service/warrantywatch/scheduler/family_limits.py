"""Alerts on the limits of families and of the company. Each stands under the first of its products."""

import time
from datetime import datetime

from warrantywatch.alerts import policy
from warrantywatch.alerts.lifecycle import Ledger, fire, follow
from warrantywatch.domain.families import COMPANY, FamilyDefinition
from warrantywatch.domain.findings import Finding
from warrantywatch.reports.families.limits import limit_finding, limit_scope, limit_statuses
from warrantywatch.reports.families.stored import members_of, stored_contributions
from warrantywatch.reports.selection import select_products
from warrantywatch.store import alerts, audit, families
from warrantywatch.store.database import Connection

_REST = 9  # Times as long as a check took, so that the checks take a tenth of the time at most.
_LONGEST_REST_SECONDS = 30


def define_family(
    connection: Connection, family: str, definition: FamilyDefinition, now: datetime, actor: str
) -> None:
    """Stores the definition of a family or of `COMPANY`, and holds it to its limits at once."""
    if family != COMPANY and family not in families.defined(connection):
        select_products(connection, family=family)
    old = families.defined(connection).get(family, FamilyDefinition())
    before, after = (each.model_dump(exclude_unset=True) for each in (old, definition))
    action = "company.define" if family == COMPANY else "family.define"
    audit.record(connection, now, actor, action, None, family or None, before, after)
    families.define(connection, family, definition, now, actor)
    reconcile_family_limits(connection, now)


def reconcile_family_limits(connection: Connection, now: datetime) -> None:
    """An alert stays as it is while a product is not yet computed, or its limit cannot be judged."""
    limited = {family: one for family, one in families.defined(connection).items() if one.limits}
    if not limited and not alerts.on_families(connection, now):
        return
    ledger = Ledger(connection, now)  # Its lock comes first, so that other replicas' results are seen.
    known = {alert.finding.key: alert for alert in alerts.on_families(connection, now - policy.REOPEN_WINDOW)}
    memberships, stored = families.memberships(connection), stored_contributions(connection)
    for family, definition in limited.items():
        products = members_of(family, memberships)
        members = [stored[product] for product in products if product in stored]
        day = max((one.as_of for one in members), default=None)
        for status in () if day is None else limit_statuses(definition, members, day):
            key = Finding(kind="limit", rule=status.name, scope=limit_scope(family), summary="").key
            if status.breached:
                finding, currency = limit_finding(family, status), definition.currency or members[0].currency
                if alert := known.pop(key, None):
                    follow(ledger, alert, currency, finding)
                else:
                    fire(ledger, products[0], currency, finding)
            elif status.breached is None or len(members) < len(products):
                known.pop(key, None)
    for alert in known.values():
        if alert.is_open:
            ledger.move(alert, "resolved", "resolved")


class PacedFamilyCheck:
    """`reconcile_family_limits`, which says when it may be run again.

    A check reads every product's result, so one after each recompute would make a day's round grow with the
    square of the products.
    """

    def __init__(self) -> None:
        self._next = 0.0

    @property
    def is_rested(self) -> bool:
        return time.monotonic() >= self._next

    def __call__(self, connection: Connection, now: datetime) -> None:
        began = time.monotonic()
        reconcile_family_limits(connection, now)
        self._next = time.monotonic() + min(_REST * (time.monotonic() - began), _LONGEST_REST_SECONDS)
