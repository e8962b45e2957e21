"""Keeps a history that is loaded in pieces from paging anyone.

Part of a history can look like a fault: claims without their sales are a high rate, and a thin past makes
the present a rise. Only arrival times tell that more is on its way, so this is no rule of the evaluation.
"""

from dataclasses import dataclass
from datetime import UTC, date, datetime, timedelta
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np

from warrantywatch.alerts import actions
from warrantywatch.analytics.arrays import UNKNOWN
from warrantywatch.analytics.facts import Facts
from warrantywatch.domain.alerts import BASELINE_KINDS
from warrantywatch.domain.findings import Assessment, Finding
from warrantywatch.store import arrivals, silences
from warrantywatch.store.database import Connection
from warrantywatch.store.kept_records import KeptRecords, Lineage

_ACTOR = "warrantywatch"
_HISTORY_AGE = timedelta(days=90)  # Younger records are a feed's ordinary delay.
_HISTORY_SHARE, _FEWEST_RECORDS = 0.1, 20  # Fewer old records are corrections.
_WAIT_FOR_SALES = timedelta(days=3)  # From a Friday to a Monday.
_USUAL_UNMATCHED = 0.03  # Of claims, whose serials are mistyped.
_ONE_PIECE = timedelta(minutes=1)  # What arrives within it was sent together.
_QUIET_SECONDS = 3600  # The pause after which no further piece is expected.


@dataclass(frozen=True)
class Load:
    """What the arrival of a product's history says about its findings. The defaults say nothing."""

    awaits_sales: bool = False
    quiet_until: datetime | None = None

    @property
    def under_way(self) -> bool:
        return self.awaits_sales or self.quiet_until is not None

    def applied_to(self, assessment: Assessment) -> Assessment:
        """While sales are awaited, what is measured against them neither fires nor resolves."""
        waiting = [f for f in assessment.findings if self.awaits_sales and _rests_on_sales(f)]
        rest = [finding for finding in assessment.findings if finding not in waiting]
        return Assessment(rest, assessment.hold | {finding.kind for finding in waiting})


def _rests_on_sales(finding: Finding) -> bool:
    if finding.kind == "limit":
        return finding.details.get("max") is None or finding.details.get("measure") == "cost_per_unit"
    return finding.kind in (*BASELINE_KINDS, "reliability")


def _lacks_sales(facts: Facts) -> bool:
    claims = facts.claims
    names_its_unit = (claims.serial.codes != UNKNOWN) | (claims.sold != UNKNOWN) | (not len(facts.units))
    return bool(np.count_nonzero(names_its_unit & ~claims.matched) > _USUAL_UNMATCHED * len(claims))


@dataclass(frozen=True)
class _Scan:
    """What a pass over all of a product's sales has found."""

    since: datetime
    before: date
    sales_changed: int
    found: arrivals.Backfill | None


_SCANS: WeakKeyDictionary[Lineage, _Scan] = WeakKeyDictionary()


def _sales_backfill(
    connection: Connection, product: str, since: datetime, before: date, kept: KeptRecords | None
) -> arrivals.Backfill | None:
    """Without a new pass while the last still holds, or too few sales have changed to make a history."""
    if kept and (scan := _SCANS.get(kept.lineage)) and scan.before == before and scan.since <= since:
        found, changed = scan.found, kept.sales_changed - scan.sales_changed
        if not changed and (found is None or since < found.first_at):
            return found
        old, least = (found.records, found.records / found.share) if found else (0, len(kept.groups))
        if old + changed < max(_FEWEST_RECORDS, _HISTORY_SHARE * (least - changed) - 1):
            return None
    found = arrivals.backfill(connection, "sale", product, since, before)
    if kept:
        _SCANS[kept.lineage] = _Scan(since, before, kept.sales_changed, found)
    return found


def load_of(
    connection: Connection,
    product: str,
    facts: Facts,
    assessment: Assessment,
    now: datetime,
    kept: KeptRecords | None = None,
) -> Load:
    lacks_sales = _lacks_sales(facts)
    if not (lacks_sales or assessment.findings):
        return Load()  # Nothing to hold back, so the events need not be read again.
    since, before = now - _WAIT_FOR_SALES, (now - _HISTORY_AGE).date()
    of_claims = kept.backfill if kept else partial(arrivals.backfill, connection, "claim", product)
    found = [of_claims(since, before)]
    if lacks_sales:
        found.append(_sales_backfill(connection, product, since, before, kept))
    pieces = [one for one in found if one and one.share >= _HISTORY_SHARE and one.records >= _FEWEST_RECORDS]
    if not pieces:
        return Load()
    first, last = min(piece.first_at for piece in pieces), max(piece.last_at for piece in pieces)
    # Rounded up, so that a long import makes a few silences and not one for each recompute.
    step = _QUIET_SECONDS // 2
    quiet = datetime.fromtimestamp(-(-last.timestamp() // step) * step + _QUIET_SECONDS, UTC)
    return Load(lacks_sales, quiet if last - first > _ONE_PIECE and quiet > now else None)


def keep_quiet(connection: Connection, product: str, until: datetime, now: datetime) -> None:
    """Silences the product, so that only the alerts which outlast the load are announced."""
    ours = (
        one for one in silences.active(connection, now) if (one.created_by, one.product) == (_ACTOR, product)
    )
    if until > max((silence.ends_at for silence in ours), default=now):
        wanted = actions.NewSilence(
            product=product, ends_at=until, note="Its history is being loaded in pieces."
        )
        actions.silence(connection, wanted, _ACTOR, now)
