"""What the nowcast and the settlement of claims assumed, in sentences."""

from collections.abc import Iterator

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN
from warrantywatch.analytics.facts import Claims
from warrantywatch.analytics.record.notes import Note
from warrantywatch.analytics.record.nowcast import Nowcast
from warrantywatch.analytics.record.nowcast_tuning import TUNING
from warrantywatch.analytics.record.settlement import Settlement
from warrantywatch.domain.periods import to_date

DELAY_SETTING = "reserving.delay_days"
_OVERRIDE = f"To give the usual delay yourself, set `{DELAY_SETTING}`."


def delay_notes(nowcast: Nowcast, claims: Claims) -> Iterator[Note]:
    today, wait = nowcast.day, claims.reported - claims.claimed
    if nowcast.by_arrival and nowcast.delay.mean >= TUNING.noted_arrival_days:
        yield Note(
            "no_report_dates",
            int(claims.count @ (wait <= 0)),
            f"Claims give no `reported_on` of their own, so the days on which they arrived stand in: "
            f"they come {nowcast.delay.mean:.0f} days late on average. {_OVERRIDE}",
            DELAY_SETTING,
        )
    in_bulk = np.isin(claims.reported, nowcast.bulk_days) & (not nowcast.by_arrival)
    if (overdue := in_bulk & (wait > TUNING.noted_bulk_days)).sum() >= TUNING.bulk_least_claims:
        days = np.unique(claims.reported[overdue])
        rows = np.isin(claims.reported, days)
        first, last = str(to_date(days[0])), str(to_date(days[-1]))
        when = f"on {first}" if first == last else f"on {len(days)} days from {first} to {last}"
        yield Note(
            "bulk_report_date",
            int(claims.count @ rows),
            f"{claims.count @ rows:,} claims, up to {wait[rows].max():,} days old, were reported {when}, as "
            f"after a migration or a backlog. They count, but teach no reporting delay. {_OVERRIDE}",
            DELAY_SETTING,
            {"reported_from": first, "reported_to": last},
        )
    late = int(claims.count @ ((wait > TUNING.memory_days) & ~in_bulk))
    share = 1 - float(nowcast.delay.share(np.array([TUNING.memory_days]))[0])
    if late >= TUNING.bulk_least_claims and share >= TUNING.noted_late_share:
        yield Note(
            "years_late",
            late,
            f"{late:,} claims were reported over two years late. About {share:.0%} of all claims are "
            f"expected to be, and count as unreported until then. {_OVERRIDE}",
            DELAY_SETTING,
        )
    if nowcast.changed_on != UNKNOWN and today - nowcast.changed_on <= TUNING.calendar_days:
        before, since = nowcast.earlier_flow.mean, nowcast.flow.mean
        if max(before, since) >= TUNING.noted_change * min(before, since) + 1:
            yield Note(
                "delay_changed",
                today - nowcast.changed_on + 1,
                f"Claims since about {to_date(nowcast.changed_on)} take {since:.0f} days to be reported; "
                f"earlier ones took {before:.0f}. Unreported claims follow the new delay. {_OVERRIDE}",
                DELAY_SETTING,
            )


def settlement_notes(settlement: Settlement, claims: Claims) -> Iterator[Note]:
    if count := int(claims.count @ settlement.open):
        labelled = bool(claims.status.among(["open"])[settlement.open].all())
        yield Note(
            "unsettled",
            count,
            f"{count:,} claim(s) are {'open' if labelled else 'open, or not yet priced'}. The reserve "
            f"holds what they will add, if {settlement.approval:.0%} are approved; prices are learned from "
            "settled claims. To give that share yourself, set `reserving.approval_share`.",
            "reserving.approval_share",
            {"status": "open"} if labelled else None,
        )
