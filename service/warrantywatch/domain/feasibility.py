"""Refuses the designs that cannot be priced, or not in reasonable time, so that every other one can."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from warrantywatch.domain.design import Design, Era
from warrantywatch.domain.distributions import FAMILIES, FAMILY_CODES, Values
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.lives import HIGHEST_SCORE, Life, Usage
from warrantywatch.domain.mode_table import HOURS_PER_DAY, Batch, assembly_of, batches, table_of
from warrantywatch.domain.part_tree import PlacedMode
from warrantywatch.domain.warranty import Warranty

MAX_EFFORT = 50_000  # In directly priced modes; a few seconds.
MAX_RENEWALS = 1000  # Of a renewing warranty, expected for any one customer.
MAX_LIVES = 50  # Median lives of an assembly or a joint mode within one warranty.

_MAX_CLAIMS = 1e6
_MAX_TAIL_CLAIMS = 1e24
_BATCH_EFFORT = 200
_NEEDS_RATE = "add `usage.per_year` or `usage.per_day`"
_CHECK_UNITS = "check that calendar lives are in days and usage lives in the usage unit"


def check_design(design: Design) -> None:
    modes = design.tree.modes
    for placed in modes:
        _check_mode(design, placed)
    if design.cost_per_usage is not None:
        _check_cost_per_usage(design)
    table = table_of(design.tree)
    total = 0.0
    for era in design.eras:
        found = batches(design, era, modes, table)
        total += effort(design, found)
        if total > MAX_EFFORT:
            raise BadInputError(
                "failure_modes" if era.sold_from is None else "warranty_changes",
                "would take too long to price; pool the least important modes or use fewer different terms. "
                "Joint lives, assemblies replaced whole and renewing or pro-rata terms weigh the most",
            )
        check_batches(design, era, modes, found)


def effort(design: Design, found: Sequence[Batch]) -> float:
    varies = design.usage is not None and design.usage.varies

    def of(batch: Batch) -> float:
        size = len(batch.modes)
        if batch.method == "grid":
            return (size + 25) * (40 if varies and batch.depends_on_usage() else 4)
        return size * (1 if batch.method == "direct" else 1000)

    return sum(_BATCH_EFFORT + of(batch) for batch in found)


def _check_cost_per_usage(design: Design) -> None:
    if design.tree.modes:
        raise BadInputError("cost_per_usage", "stands in place of failure modes; keep one or the other")
    if design.usage_per_day is None:
        raise BadInputError("usage", f"is required for `cost_per_usage`; {_NEEDS_RATE}")
    for era in design.eras:
        if not era.warranty.plain:
            raise BadInputError(
                f"{era.field}.{'renewing' if era.warranty.renewing else 'kind'}",
                "`cost_per_usage` prices only a free warranty that does not renew; give `failure_modes`",
            )


def _check_mode(design: Design, placed: PlacedMode) -> None:
    mode = placed.mode
    if mode.driver == "usage" and design.usage_per_day is None:
        raise BadInputError("usage", f"is required, as {placed.field} is driven by usage; {_NEEDS_RATE}")
    name, life = ("life", mode.life) if mode.driver == "usage" else ("usage_life", mode.usage_life)
    if life and life.hourly_field and not (design.usage and design.usage.in_hours):
        raise BadInputError(
            f"{placed.field}.{name}.{life.hourly_field}",
            "counts hours, but `usage.unit` is not hours; give `rate` or `mtbf` in the usage unit",
        )
    for option in mode.repairs:
        assembly_of(design.tree, placed, option.repair)


def check_batches(design: Design, era: Era, modes: Sequence[PlacedMode], found: Sequence[Batch]) -> None:
    for batch in found:
        _Check(design.usage or Usage(), era, modes, batch).run()


class _Check:
    def __init__(self, usage: Usage, era: Era, placed: Sequence[PlacedMode], batch: Batch) -> None:
        self.usage, self.era, self.placed, self.batch = usage, era, placed, batch
        self.terms, self.modes = batch.terms, batch.modes

    def refuse(self, wrong: NDArray[np.bool_], field: str, message: str) -> None:
        if wrong.any():
            raise BadInputError(f"{self.placed[self.modes.row[wrong][0]].field}.{field}", message)

    def run(self) -> None:
        if self.batch.method == "simulation":
            self.joint_lives()
            return
        if self.terms.usage_limit is not None and self.usage.rate is None:
            raise BadInputError("usage", f"is required to price a warranty with a usage limit; {_NEEDS_RATE}")
        if self.batch.method == "grid":
            self.repairs()
            self.renewals()
        self.sizes()

    def hazard(self, score: float, share: float = 1.0) -> Values:
        """Each mode's cumulative hazard at a share of the warranty of the customer at a normal score."""
        rate = self.usage.per_day_at(score)
        age = np.array([share * self.terms.end_age(rate)])
        return self.modes.lives.hazard(self.modes.exposure(age, rate))[:, 0]

    def item_hazard(self, hazard: Values) -> Values:
        """For each mode, the hazard of all that ends its item's life."""
        modes = self.modes
        ending = hazard * modes.renews_item * modes.quantity / modes.item_quantity
        return np.bincount(modes.item, ending).astype(float)[modes.item]

    def repairs(self) -> None:
        modes, batch = self.modes, self.batch
        if self.terms.plain:
            return
        policy = "renewing" if self.terms.renewing else self.terms.kind.replace("_", "-")
        self.refuse(
            ~batch.covered | (modes.item_quantity < batch.priced_quantity),
            "repair",
            f"replaces parts with other terms, which are {policy}. There is no method for that; "
            "use `replace`, or give the whole assembly the same terms",
        )
        self.refuse(
            modes.in_assembly & ~modes.renews_item,
            "repair",
            f"differs from the other modes of an assembly that is replaced whole. Under {policy} terms there "
            "is no method for that; give all its modes the same repair",
        )
        if self.terms.renewing and (batch.price is None or self.terms.kind == "combined"):
            self.refuse(
                ~modes.replaced & ~modes.lives.memoryless,
                "repair",
                "leaves an aged part in place, but a renewing warranty starts again with a new one. "
                "There is no method for that; use `replace`, or terms that do not renew",
            )

    def renewals(self) -> None:
        if self.terms.renewing:
            # Calendar hazards peak for the lightest user, usage hazards for the heaviest, both at the corner.
            worst = np.maximum(self.hazard(-HIGHEST_SCORE), self.hazard(HIGHEST_SCORE))
            endless = self.item_hazard(worst) > math.log1p(MAX_RENEWALS)
            if endless.any():
                raise self.never_ends(int(np.argmax(worst * endless)))
        elif self.terms.kind != "pro_rata":
            early = self.item_hazard(self.hazard(0, 1 / MAX_LIVES))
            self.refuse(
                self.modes.renews_item & (early > math.log(2)),
                "life",
                f"has its part replaced over {MAX_LIVES} times in one warranty; {_CHECK_UNITS}",
            )

    def never_ends(self, row: int) -> BadInputError:
        placed = self.placed[self.modes.row[row]]
        unlimited = self.modes.by_usage[row] and self.usage.varies and self.terms.usage_limit is None
        return BadInputError(
            f"{self.era.field}.renewing" if self.terms == self.era.warranty else f"{placed.field}.life",
            f"the renewing warranty would never end: {placed.part!r} hardly ever outlasts it"
            + (" with the heaviest users; add a `usage_limit`" if unlimited else "; shorten the warranty")
            + f", turn `renewing` off, or {_CHECK_UNITS}",
        )

    def sizes(self) -> None:
        for score, most in (
            (0, _MAX_CLAIMS),
            (-HIGHEST_SCORE, _MAX_CLAIMS),
            (HIGHEST_SCORE, _MAX_TAIL_CLAIMS),
        ):
            renewed = self.hazard(score, 1 / most) > math.log(2)
            self.refuse(
                np.where(self.modes.replaced, renewed, self.hazard(score) > most),
                "life",
                f"gives over a million claims on one unit; {_CHECK_UNITS}",
            )

    def joint_lives(self) -> None:
        modes = self.modes
        self.refuse(
            ~modes.replaced | modes.in_assembly | (not self.terms.plain),
            "driver",
            "a joint life has a method only with `repair: replace`, outside assemblies that are replaced "
            "whole, under a free warranty that does not renew; change those, or choose one driver",
        )
        lives = [median_lives(self.placed[row], self.terms) for row in modes.row]
        self.refuse(
            np.array(lives) > MAX_LIVES,
            "life",
            f"has its part replaced over {MAX_LIVES} times in one warranty; {_CHECK_UNITS}",
        )


def median_lives(placed: PlacedMode, terms: Warranty) -> float:
    """How many median lives of a joint mode fit into the warranty."""

    def median(life: Life, hours_per_unit: float) -> float:
        family = FAMILIES[FAMILY_CODES[life.distribution]]
        return life.scale_value(hours_per_unit) * float(family.at_score(life.shape_value, np.array(0.0)))

    lives = terms.length_days / median(placed.mode.life, HOURS_PER_DAY)
    if terms.usage_limit and placed.mode.usage_life:
        return min(lives, terms.usage_limit / median(placed.mode.usage_life, 1.0))
    return lives
