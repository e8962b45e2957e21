"""How a simulated fleet's repairs and sales reach the record: late, renamed, mistyped or never."""

from dataclasses import dataclass

import numpy as np

from warrantywatch.analytics.arrays import NEVER, Bools, Columns, Ints, Labels
from warrantywatch.analytics.facts import Claims, Units
from warrantywatch.domain.money import MICROS
from warrantywatch.simulation.fleet import wait
from warrantywatch.simulation.habits import Habits, stream
from warrantywatch.simulation.repairs import Repairs
from warrantywatch.simulation.scenario import Scenario
from warrantywatch.simulation.workshops import Workshops

NEW_NAME = "{}-b"
_CLEARING_DAYS = 10
_SETTLING_SHAPE = 4.0


@dataclass(frozen=True, eq=False)
class Paperwork(Columns):
    """What the record gets of each claim line."""

    sent: Ints  # The day on which it arrives, unless it is lost.
    lost: Bools
    settled: Ints  # The day on which it is priced or rejected; `sent` where it is never open.
    rejected: Bools
    part: Labels
    quantity: Ints
    micros: Ints


def _within(days: Ints, span: range | None) -> Bools:
    return (days >= span.start) & (days < span.stop) if span else np.zeros(len(days), dtype=bool)


def _sent(scenario: Scenario, workshops: Workshops, visits: Repairs, random: np.random.Generator) -> Ints:
    habits, size = workshops.habits, len(visits)
    delay = wait(random, scenario.delay_days, scenario.delay_shape, size)
    if habits.slower_from is not None:
        slow = wait(random, 3 * scenario.delay_days, scenario.delay_shape, size)
        delay = np.where(visits.day >= habits.slower_from, slow, delay)
    delay += np.where(random.random(size) < habits.years_late_share, random.integers(731, 1096, size), 0)
    sent = workshops.submitted(visits.day + delay, visits.workshop, random)
    if habits.backlog:
        held = _within(sent, habits.backlog) & (random.random(size) < habits.backlog_share)
        cleared = habits.backlog.stop + random.integers(_CLEARING_DAYS, size=held.sum())
        sent[held] = workshops.next_open(cleared, visits.workshop[held], random)
    if habits.dealer_backlog:
        sent[_within(sent, habits.dealer_backlog) & (visits.workshop == 0)] = habits.dealer_backlog.stop
    if habits.stalled:
        held = _within(sent, habits.stalled)
        if habits.trickles:
            rows = random.permutation(np.flatnonzero(held))
            held[rows[np.unique(sent[rows] // 7, return_index=True)[1]]] = False
        sent[held] = habits.stalled.stop
    return sent if habits.migrated_on is None else np.maximum(sent, habits.migrated_on)


def _parts(scenario: Scenario, habits: Habits, claims: Claims, random: np.random.Generator) -> Labels:
    if habits.one_part:
        return Labels(np.zeros(len(claims), dtype=np.int64), ("unit",))
    names = np.array(claims.part.tolist(), dtype=object)
    old = scenario.parts[habits.changed_part].name
    for days, first in ((claims.claimed, habits.renumbered_on), (claims.produced, habits.model_year_on)):
        if first is not None:
            names[(names == old) & (days >= first)] = NEW_NAME.format(old)
    for row in np.flatnonzero(random.random(len(names)) < habits.free_text_share).tolist():
        names[row] = f"{names[row]}, see job {row}"
    return Labels.of(names.tolist())


def _first_from(days: Ints, first: int | None, usable: Bools) -> Ints:
    """The row of the earliest usable day from `first` on, or no row."""
    rows = np.flatnonzero(usable & (days >= (NEVER if first is None else first)))
    return rows[np.argsort(days[rows], kind="stable")[:1]]


def claim_paperwork(
    scenario: Scenario, workshops: Workshops, repairs: Repairs, claims: Claims, seed: int
) -> Paperwork:
    habits, random = workshops.habits, stream(seed, "paperwork")
    visits = repairs.take(np.unique(repairs.visit, return_index=True)[1])
    sent = settled = _sent(scenario, workshops, visits, random)[repairs.visit]
    if habits.dear_wait_days:
        usual = np.array([part.cost for part in scenario.parts])[repairs.mode]
        dear = np.flatnonzero(claims.cost > usual * habits.dear_factor**0.5)
        sent[dear] += wait(stream(seed, "approval"), habits.dear_wait_days, _SETTLING_SHAPE, len(dear))
    if habits.settle_days:
        settled = sent + 1 + wait(random, habits.settle_days - 1, _SETTLING_SHAPE, len(visits))[repairs.visit]
    rejected = (random.random(len(visits)) < habits.rejected_share)[repairs.visit] & ~repairs.recall
    lost = _within(sent, habits.lost) | (repairs.day < (habits.claims_from or 0))
    lost |= sent >= (habits.ended_on or NEVER)

    quantity, micros = np.ones(len(claims), dtype=np.int64), claims.micros.copy()
    mistyped = _first_from(sent, habits.mistyped_on, ~lost & ~rejected)
    quantity[mistyped] = habits.mistyped_claim_quantity or 1
    if habits.mistyped_cost is not None:
        micros[mistyped] = round(habits.mistyped_cost * MICROS)
    return Paperwork(
        sent, lost, settled, rejected, _parts(scenario, habits, claims, random), quantity, micros
    )


def sale_paperwork(
    habits: Habits, units: Units, claimant: Ints, paperwork: Paperwork, seed: int
) -> tuple[Ints, Ints]:
    """The day on which each unit's sale arrives, or NEVER; and the quantity that it states."""
    registered = stream(seed, "registration").random(len(units)) < habits.registered_share
    arrives = np.where(registered, units.sold, NEVER)
    if habits.registered_share:
        np.minimum.at(arrives, claimant[~paperwork.lost], paperwork.sent[~paperwork.lost])
    quantity = np.ones(len(units), dtype=np.int64)
    quantity[_first_from(units.sold, habits.mistyped_on, registered)] = habits.mistyped_sale_quantity or 1
    return arrives, quantity
