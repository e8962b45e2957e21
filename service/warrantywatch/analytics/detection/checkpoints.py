"""States of one product's replay, from which the next one goes on."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from warrantywatch.analytics.arrays import Labels
from warrantywatch.analytics.curves import Plan
from warrantywatch.analytics.detection.digests import Digests
from warrantywatch.analytics.detection.snapshots import Snapshot, bytes_held
from warrantywatch.analytics.detection.timeline import Timeline
from warrantywatch.analytics.detection.unit_memo import UnitMemo
from warrantywatch.analytics.facts import Facts, Units
from warrantywatch.domain.products import ProductDefinition


def is_kept(step: int, closed: int) -> bool:
    """Whether the state after so many steps is kept: one for each doubling of the time since.

    A state that is dropped is never wanted again, and a change costs under four times the steps since it.
    """
    return 0 < step <= closed and step % (1 << max((closed - step).bit_length() - 1, 0)) == 0


@dataclass(frozen=True, eq=False)
class SavedReplay:
    definition: ProductDefinition
    setting: Hashable
    digests: Digests
    snapshots: Mapping[int, Snapshot]  # By the steps that are closed.


@dataclass(frozen=True, eq=False)
class _KnownUnits:
    definition: ProductDefinition
    day: int
    units: Units
    memo: UnitMemo


class Checkpoints:
    """What one product's early warning keeps between runs. It changes no result, only the time.

    It is told nothing of what has changed, and may be given any facts. Threads may share it: what it holds
    is replaced whole.
    """

    def __init__(self) -> None:
        self._replay: SavedReplay | None = None
        self._units: _KnownUnits | None = None
        self._size: tuple[object, int] = None, 0
        self.resumed_from = 0  # The steps that the latest replay did not have to go through.

    @property
    def nbytes(self) -> int:
        """About the memory that it holds, beside the facts' units."""
        replay, memo = self._replay, self._units.memo if self._units else UnitMemo()
        held = (replay, memo, len(memo))
        if (size := self._size)[0] != held:
            size = self._size = held, bytes_held(replay and replay.snapshots, memo)
        return size[1]

    def memo(self, facts: Facts) -> UnitMemo:
        """The last one, if the definition, the day and the units are the same."""
        known, units = self._units, facts.units
        if not (
            known
            and (known.definition, known.day) == (facts.definition, facts.as_of)
            and _is_same(known.units, units)
        ):
            known = _KnownUnits(facts.definition, facts.as_of, units, UnitMemo())
        self._units = replace(known, units=units)
        return known.memo

    def still_valid(
        self, definition: ProductDefinition, setting: Hashable, digests: Digests
    ) -> dict[int, Snapshot]:
        """The snapshots from before the first step whose facts have changed."""
        replay = self._replay
        if replay is None or (replay.definition, replay.setting) != (definition, setting):
            return {}
        changed = np.flatnonzero(replay.digests != digests).min(initial=len(digests))
        return {step: snapshot for step, snapshot in replay.snapshots.items() if step <= changed}

    def keep(self, replay: SavedReplay) -> None:
        self._replay, self._size = replay, (None, 0)


def setting_of(facts: Facts, plan: Plan | None, timeline: Timeline) -> Hashable:
    """What all steps rest on, beside the definition."""
    curves = plan and tuple(
        (curve.parts, hash(curve.claims.tobytes()), hash(curve.cost.tobytes())) for curve in plan.curves
    )
    terms = plan and (plan.starts, plan.counts_claims)
    columns = frozenset(facts.claims.attributes), frozenset(facts.units.attributes)
    return curves, terms, columns, timeline.edges.tobytes(), len(facts.units) > 0


def _is_same(one: Any, other: Any) -> bool:
    if one is other:
        return True
    if isinstance(one, Units):
        return all(_is_same(getattr(one, field.name), getattr(other, field.name)) for field in fields(one))
    if isinstance(one, Mapping):
        return one.keys() == other.keys() and all(_is_same(one[name], other[name]) for name in one)
    if isinstance(one, Labels):
        return one.names == other.names and _is_same(one.codes, other.codes)
    return np.array_equal(one, other)
