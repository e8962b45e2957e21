"""One product on one day: its facts, and the plan and the learned model that rest on them."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any, Literal
from zoneinfo import ZoneInfo

from warrantywatch.analytics.curves import Plan
from warrantywatch.analytics.detection.checkpoints import Checkpoints
from warrantywatch.analytics.facts import Facts
from warrantywatch.analytics.learned.outlook import Outlook, learn
from warrantywatch.analytics.learned.sequential import PastFits
from warrantywatch.analytics.pricing.plan import build_plan
from warrantywatch.analytics.record.record import Record
from warrantywatch.domain.periods import to_date, to_day
from warrantywatch.domain.products import ProductDefinition

Basis = Literal["plan", "learned"]


def local_day(now: datetime, definition: ProductDefinition) -> int:
    return to_day(now.astimezone(ZoneInfo(definition.timezone)).date())


@dataclass(frozen=True, eq=False)
class Analysis:
    product: str
    version: int  # Of the definition; 0 while it is assumed.
    facts: Facts
    computed_at: datetime
    data_version: int = 0
    checkpoints: Checkpoints | None = None  # From which the early warning goes on.
    fits: PastFits | None = None  # Kept between analyses, it saves fitting past periods again.

    @property
    def definition(self) -> ProductDefinition:
        return self.facts.definition

    @cached_property
    def record(self) -> Record:
        return Record.of(self.facts)

    @cached_property
    def plan(self) -> Plan | None:
        return build_plan(self.definition)

    @cached_property
    def outlook(self) -> Outlook:
        return learn(self.facts, self.plan, self.fits)

    @property
    def basis(self) -> Basis:
        return "learned" if self.plan is None else "plan"

    @property
    def last_whole_day(self) -> int:
        """Periods that end by this day are closed. Today is never over."""
        return min(self.facts.as_of, local_day(self.computed_at, self.definition) - 1)

    def stamp(self) -> dict[str, Any]:
        """The fields of `Result`."""
        return {
            "product": self.product,
            "definition_version": self.version,
            "assumed": self.version == 0,
            "as_of": to_date(self.facts.as_of),
            "computed_at": self.computed_at,
            "currency": self.definition.currency,
            "period": self.definition.period,
        }
