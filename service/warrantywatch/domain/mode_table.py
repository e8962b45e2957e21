"""Failure modes as columns, sorted into the batches that one method prices under one set of terms."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Literal
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from warrantywatch.domain.design import Design, Era
from warrantywatch.domain.distributions import FAMILY_CODES, Lives, Values
from warrantywatch.domain.errors import BadInputError
from warrantywatch.domain.part_tree import PartTree, PlacedMode
from warrantywatch.domain.warranty import Warranty

HOURS_PER_DAY = 24.0
WHOLE_UNIT = ""  # The product as an assembly; no part has this name.

# Direct: each mode by itself under plain terms. Grid: step by step in age, for assemblies and other policies.
Method = Literal["direct", "grid", "simulation"]


@dataclass(frozen=True, eq=False)
class ModeTable:
    """An item is what fails and is replaced as one: an assembly with all its modes, or else one mode."""

    row: NDArray[np.int64]  # The mode's position in the list that the table was made from.
    lives: Lives
    by_usage: NDArray[np.bool_]
    joint: NDArray[np.bool_]
    quantity: Values  # In one unit of the product.
    claim_cost: Values
    replaced: NDArray[np.bool_]  # The repair makes at least this mode as good as new.
    item: NDArray[np.int64]
    item_quantity: Values
    renews_item: NDArray[np.bool_]
    in_assembly: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.row)

    def take(self, rows: NDArray[np.int64] | NDArray[np.bool_]) -> "ModeTable":
        return replace(self, **{column.name: getattr(self, column.name)[rows] for column in fields(self)})

    @property
    def item_starts(self) -> NDArray[np.int64]:
        """The first row of each item, in a table that is sorted by item."""
        return np.flatnonzero(np.diff(self.item, prepend=-1))

    def exposure(self, days: Values, usage_per_day: float) -> Values:
        """Each mode's age in its own unit, as mode × day."""
        return np.where(self.by_usage, usage_per_day, 1.0)[:, None] * days


@dataclass(frozen=True, eq=False)
class Batch:
    method: Method
    terms: Warranty
    modes: ModeTable  # Sorted by item.
    covered: NDArray[np.bool_]  # The rest fall under other terms, and only matter for what they replace.
    price: float | None = None  # If set, all the modes belong to one thing whose price is refunded,
    priced_quantity: int = 1  # of which a unit has this many.

    def depends_on_usage(self) -> bool:
        return self.terms.usage_limit is not None or bool(self.modes.by_usage.any())


def assembly_of(tree: PartTree, placed: PlacedMode, repair: str) -> str | None:
    """What a repair replaces as a whole, if more than the piece that failed."""
    if repair == "replace_subsystem":
        parent = tree.nodes[placed.part].parent
        if parent is None:
            raise BadInputError(
                f"{placed.field}.subsystem",
                "is required for `replace_subsystem`; name it, or choose `replace_part` or `replace_unit`",
            )
        return parent
    return placed.part if repair == "replace_part" else WHOLE_UNIT if repair == "replace_unit" else None


_tables: WeakKeyDictionary[PartTree, ModeTable] = WeakKeyDictionary()


def table_of(tree: PartTree) -> ModeTable:
    """All of a tree's modes. Validation tabulates them, and every later pricing reuses that."""
    if tree not in _tables:
        _tables[tree] = tabulate(tree, tree.modes)
    return _tables[tree]


def tabulate(tree: PartTree, modes: Sequence[PlacedMode]) -> ModeTable:
    stated = [placed.mode for placed in modes]
    planned = [mode.planned() for mode in stated]
    repairs = [repair for repair, _ in planned]
    quantity = np.array([placed.quantity for placed in modes], dtype=float)
    replaced = np.array([repair not in ("minimal", "adjust") for repair in repairs], dtype=bool)
    table = ModeTable(
        row=np.arange(len(modes)),
        lives=Lives(
            np.array([FAMILY_CODES[mode.life.distribution] for mode in stated], dtype=np.int64),
            np.array([mode.life.shape_value for mode in stated]),
            np.array([m.life.scale_value(1.0 if m.driver == "usage" else HOURS_PER_DAY) for m in stated]),
        ),
        by_usage=np.array([mode.driver == "usage" for mode in stated], dtype=bool),
        joint=np.array([mode.driver == "joint" for mode in stated], dtype=bool),
        quantity=quantity,
        claim_cost=np.array([cost for _, cost in planned], dtype=float),
        replaced=replaced,
        item=np.arange(len(modes)),
        item_quantity=quantity.copy(),
        renews_item=replaced.copy(),
        in_assembly=np.zeros(len(modes), dtype=bool),
    )
    if not {"minimal", "adjust", "replace"}.issuperset(repairs):
        _join_assemblies(table, tree, modes, repairs)
    return table


def _join_assemblies(
    table: ModeTable, tree: PartTree, modes: Sequence[PlacedMode], repairs: Sequence[str]
) -> None:
    targets = [assembly_of(tree, placed, repair) for placed, repair in zip(modes, repairs, strict=True)]
    items = {target: row for row, target in enumerate(targets) if target is not None}
    for row, placed in enumerate(modes):
        around = [name for name in (*tree.lineage(placed.part), WHOLE_UNIT) if name in items]
        if len(around) > 1:
            outer = repr(around[1]) if around[1] else "the unit"
            raise BadInputError(
                f"{modes[items[around[0]]].field}.repair",
                f"replaces all of {around[0]!r} inside {outer}, which is replaced whole too. "
                "There is no method for that; use `replace` for the inner one",
            )
        if around:
            table.item[row] = items[around[0]]
            table.item_quantity[row] = tree.quantity(around[0])
            table.renews_item[row] = targets[row] is not None
            table.in_assembly[row] = True


def refunded_price(design: Design, era: Era, owner: str | None) -> float | None:
    terms = era.terms(owner)
    if terms.kind == "free":
        return None
    return design.price if terms.price is None and owner is None else terms.price


def batches(design: Design, era: Era, modes: Sequence[PlacedMode], table: ModeTable) -> list[Batch]:
    tree = design.tree
    owned: dict[str | None, list[int]] = defaultdict(list)
    if era.own:
        for row, placed in enumerate(modes):
            owned[era.owner(tree, placed.part)].append(row)
    else:
        owned[None] = list(range(len(modes)))
    # Parts with equal terms are priced together, unless each has a price of its own to refund.
    covers: dict[tuple[Warranty, float | None, str | None], list[int]] = defaultdict(list)
    for owner, rows in owned.items():
        price = refunded_price(design, era, owner)
        covers[era.terms(owner), price, None if price is None else owner] += rows
    found = []
    for (terms, price, owner), rows in covers.items():
        covered = np.zeros(len(table), dtype=bool)
        covered[rows] = True
        direct = covered & ~table.joint & ~table.in_assembly & terms.plain
        stepped = covered & ~table.joint & ~direct
        context = stepped | (table.renews_item & np.isin(table.item, table.item[stepped]))
        chosen: dict[Method, NDArray[np.bool_]] = {
            "direct": direct,
            "grid": context,
            "simulation": covered & table.joint,
        }
        for method, members in chosen.items():
            if members.any():
                order = np.flatnonzero(members)[np.argsort(table.item[members], kind="stable")]
                found.append(
                    Batch(method, terms, table.take(order), covered[order], price, tree.quantity(owner))
                )
    return [_as_settled(batch) for batch in found]


def _as_settled(batch: Batch) -> Batch:
    """Where every claim ends or restarts the cover, every failure counts as the end of its item."""
    terms, modes = batch.terms, batch.modes
    if batch.method != "grid" or not (terms.renewing or terms.kind == "pro_rata"):
        return batch
    if batch.price is None:
        return replace(batch, modes=replace(modes, renews_item=modes.renews_item | ~modes.in_assembly))
    whole = replace(
        modes,
        item=np.zeros_like(modes.item),
        item_quantity=np.full(len(modes), float(batch.priced_quantity)),
        renews_item=np.ones_like(modes.renews_item),
    )
    return replace(batch, modes=whole)
