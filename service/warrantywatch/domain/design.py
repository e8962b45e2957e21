"""The half of a definition that decides what a unit's warranty costs."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import pairwise

from pydantic import Field, field_validator

from warrantywatch.domain.base import Strict
from warrantywatch.domain.failure_modes import MAX_MODES, FailureMode, Part, Uncertainty
from warrantywatch.domain.lives import Usage
from warrantywatch.domain.part_tree import PartNode, PartTree, grow_tree
from warrantywatch.domain.warranty import PlannedAmount, Warranty, WarrantyChange


@dataclass(frozen=True, eq=False)
class Era:
    """The terms of the units sold from one day until the next change."""

    sold_from: date | None
    warranty: Warranty
    own: dict[str, Warranty]  # By the part that has them.
    field: str  # Where the definition states the product's terms.

    def owner(self, tree: PartTree, part: str | None) -> str | None:
        """The part whose terms cover this one, or None for the product's."""
        return next((name for name in tree.lineage(part) if name in self.own), None) if self.own else None

    def terms(self, owner: str | None) -> Warranty:
        return self.warranty if owner is None else self.own[owner]


@dataclass(frozen=True, eq=False)
class _Derived:
    sources: tuple[object, ...]
    tree: PartTree
    eras: tuple[Era, ...]


class Design(Strict):
    warranty: Warranty
    warranty_changes: tuple[WarrantyChange, ...] = Field((), max_length=50)
    price: PlannedAmount | None = Field(None, description="Stands in for the product's `warranty.price`.")
    usage: Usage | None = None
    parts: tuple[Part, ...] = Field((), max_length=MAX_MODES)
    failure_modes: tuple[FailureMode, ...] = Field((), max_length=MAX_MODES)
    cost_per_usage: PlannedAmount | None = Field(None, description="In place of failure modes.")
    uncertainty: Uncertainty | None = Field(None, description="Of an error that all rates share.")

    @field_validator("warranty_changes")
    @classmethod
    def _in_order(cls, changes: tuple[WarrantyChange, ...]) -> tuple[WarrantyChange, ...]:
        ordered = tuple(sorted(changes, key=lambda change: change.sold_from))
        for earlier, later in pairwise(ordered):
            if earlier.sold_from == later.sold_from:
                raise ValueError(f"two changes apply from {later.sold_from}; merge them")
        return ordered

    @cached_property
    def _memo(self) -> _Derived:
        tree = grow_tree(self.parts, self.failure_modes)
        own = {node.name: node.warranty for node in tree.nodes.values() if node.warranty}
        eras = [Era(None, self.warranty, own, "warranty")]
        for index, change in enumerate(self.warranty_changes):
            last = eras[-1]
            own = {part: terms for part, terms in (last.own | change.parts).items() if terms}
            field = f"warranty_changes.{index}.warranty" if change.warranty else last.field
            eras.append(Era(change.sold_from, change.warranty or last.warranty, own, field))
        return _Derived(self._sources(), tree, tuple(eras))

    def _sources(self) -> tuple[object, ...]:
        return self.warranty, self.warranty_changes, self.parts, self.failure_modes

    def _derived(self) -> _Derived:
        # `model_copy` hands the memo on to a copy whose fields may differ.
        if any(old is not new for old, new in zip(self._memo.sources, self._sources(), strict=True)):
            self.__dict__.pop("_memo", None)
        return self._memo

    @property
    def tree(self) -> PartTree:
        return self._derived().tree

    @property
    def eras(self) -> tuple[Era, ...]:
        return self._derived().eras

    @property
    def has_plan(self) -> bool:
        return bool(self.tree.modes) or self.cost_per_usage is not None

    @property
    def usage_per_day(self) -> float | None:
        """The customers' mean rate of use, if the definition gives one."""
        return self.usage.mean_per_day if self.usage else None

    def part_tree(self) -> tuple[PartNode, ...]:
        """Every subsystem and part, each after its parent."""
        return tuple(self.tree.nodes.values())

    def term_starts(self) -> tuple[date, ...]:
        """The sale dates from which other warranty terms apply, in order."""
        return tuple(change.sold_from for change in self.warranty_changes)

    def era(self, sold_on: date | None) -> Era:
        """The terms in force on a day; with no day, those before any change."""
        return self.eras[sum(start <= sold_on for start in self.term_starts()) if sold_on else 0]

    def terms(self, sold_on: date, part: str | None = None) -> Warranty:
        """The warranty of a unit sold that day, or of one of its parts."""
        era = self.era(sold_on)
        return era.terms(era.owner(self.tree, part))

    def parts_with_own_terms(self) -> tuple[str, ...]:
        """The parts whose terms differ from the product's at any time, by themselves or by inheritance."""
        tree = self.tree
        owners = {part for era in self.eras for part in era.own}
        inheriting = (name for name in tree.nodes if not owners.isdisjoint(tree.lineage(name)))
        return tuple(sorted({*owners, *inheriting})) if owners else ()
