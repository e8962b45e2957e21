"""Scopes in the users' own terms."""

from collections.abc import Mapping
from typing import Protocol

import numpy as np

from warrantywatch.analytics.arrays import UNKNOWN, Bools
from warrantywatch.analytics.detection.peers import PeerGroups
from warrantywatch.analytics.detection.scopes import BATCH, PART, PRODUCED, SOLD, WHOLE, Cause, ClaimScope
from warrantywatch.analytics.detection.timeline import Timeline
from warrantywatch.analytics.detection.unit_memo import UnitMemo
from warrantywatch.analytics.facts import Units
from warrantywatch.domain.periods import first_day, period_of, to_date

_TO = " to "


class _Named(Protocol):
    @property
    def names(self) -> tuple[str, ...]: ...


def key_of(scope: ClaimScope) -> str:
    """`part`, `batch`, `produced`, `sold`, or an attribute's name."""
    return scope.base.partition(":")[2] or scope.base


class Namer:
    def __init__(
        self, units: Units, timeline: Timeline, families: Mapping[str, _Named], memo: UnitMemo | None = None
    ) -> None:
        self._memo = UnitMemo() if memo is None else memo
        self._units, self._timeline, self._families = units, timeline, families

    def units(self, scope: ClaimScope, day: int) -> Bools:
        """The rows of units sold by a day that can have the scope's claims."""
        rows: Bools = self._units.sold <= day
        if isinstance(family := self._families.get(scope.base), PeerGroups):
            rows &= (family.unit_groups >= scope.first) & (family.unit_groups <= scope.last)
        return rows

    def values(self, scope: ClaimScope, day: int) -> list[str]:
        """The scope's labels, in order; for dates, the first day and the last."""
        family = self._families[scope.base]
        if not isinstance(family, PeerGroups):
            return [self._families[scope.family].names[scope.first]]
        return list(self._memo(("labels", self.run(scope), day), lambda: self._labels(scope, family, day)))

    def run(self, scope: ClaimScope) -> ClaimScope:
        """The scope as far as it narrows the units."""
        narrows = isinstance(self._families.get(scope.base), PeerGroups)
        return ClaimScope(scope.base, scope.first, scope.last) if narrows else WHOLE

    def _labels(self, scope: ClaimScope, family: PeerGroups, day: int) -> list[str]:
        rows = np.flatnonzero(self.units(scope, day))
        if scope.base in (SOLD, PRODUCED):
            step = self._timeline.step
            steps = period_of((self._units.sold if scope.base == SOLD else self._units.produced)[rows], step)
            return [
                str(to_date(int(first_day(steps.min(), step)))),
                str(to_date(int(first_day(steps.max() + 1, step)) - 1)),
            ]
        labels = self._units.batch if scope.base == BATCH else self._units.attributes[key_of(scope)]
        _, codes = np.divmod(
            np.unique(family.unit_groups[rows] * len(labels.names) + labels.codes[rows]), len(labels.names)
        )
        return [labels.names[code] for code in codes.tolist()]

    def part(self, scope: ClaimScope) -> dict[str, str]:
        """The part that a scope is narrowed to, if any."""
        return {} if scope.part == UNKNOWN else {PART: self._families[PART].names[scope.part]}

    def scope(self, scope: ClaimScope, day: int) -> dict[str, str]:
        if scope == WHOLE:
            return {}
        values = self.values(scope, day)
        return self.part(scope) | {
            key_of(scope): values[0] if len(values) == 1 else f"{values[0]}{_TO}{values[-1]}"
        }

    def answers_to(self, scope: ClaimScope, named: Mapping[str, str], day: int) -> bool:
        """Whether users mean this scope. A run keeps its identity when a restatement moves its ends."""
        if scope == WHOLE:
            return not named
        rest = {key: value for key, value in named.items() if key != key_of(scope)}
        if key_of(scope) not in named or rest != self.part(scope):
            return False
        values, value = self.values(scope, day), named[key_of(scope)]
        first, _, last = value.partition(_TO)
        if scope.base in (SOLD, PRODUCED):
            return first <= values[1] and (last or first) >= values[0]
        if value in values:
            return True
        names = self._families[scope.base].names
        if scope.base != BATCH or first not in names or last not in names:
            return False
        return names.index(first) <= scope.last and names.index(last) >= scope.first

    def episode(self, cause: Cause) -> str:
        """A name that small restatements of the past, which move dates and the ends of runs, leave alone."""
        scope = cause.scope
        if scope == WHOLE:
            name = "product"
        elif scope.base in (BATCH, PRODUCED, SOLD):
            name = f"units-{to_date(self._timeline.edges[cause.start]).year}"
        else:
            name = f"{key_of(scope)}:{self._families[scope.family].names[scope.first]}"
        name = "".join(f"{PART}:{part}/" for part in self.part(scope).values()) + name
        return f"plan/{name}" if cause.against_plan else name
