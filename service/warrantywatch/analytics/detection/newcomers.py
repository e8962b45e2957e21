"""Labels that come late, such as a renumbered part or that of a new model year. Their coming is no rise."""

from dataclasses import replace

import numpy as np

from warrantywatch.analytics.arrays import NEVER, UNKNOWN, Bools, Floats, Ints
from warrantywatch.analytics.detection.mix import LabelMix
from warrantywatch.analytics.detection.row_passes import first_rows, stable_order
from warrantywatch.analytics.detection.tuning import TUNING


def shortfalls(observed: Floats, expected: Floats) -> Floats:
    """The claims that labels lack, where that is beyond chance."""
    missing = expected - observed
    return np.where(missing > TUNING.fallen_z * np.sqrt(np.abs(expected)), missing, 0)


class Newcomers:
    """A new label may have an average label's share, and for good that of a label which it takes over from.

    The average is over the labels that had recurred by its first claim, which leaves free text out.
    """

    def __init__(self, codes: Ints, steps: Ints, size: int, planned: int, longest: int) -> None:
        named = np.flatnonzero(codes != UNKNOWN)
        firsts = first_rows(codes, size)[:-1]
        # Only the rows up to the last label's first have any bearing.
        rows = named[: named.searchsorted(firsts[firsts < len(codes)].max(initial=0), side="right")]
        order = stable_order(codes[rows])
        first = np.flatnonzero(np.diff(codes[rows][order], prepend=UNKNOWN))
        labels, rank = codes[rows[order[first]]], np.empty(len(rows), dtype=np.int64)
        rank[order] = np.arange(len(rows)) - np.repeat(first, np.diff(first, append=len(rows)))
        nth, born = TUNING.fewest_claims - 1, order[first]
        recurred, held = (
            np.cumsum(rank == nth)[born],
            np.cumsum((rank > nth) + (nth + 1) * (rank == nth))[born],
        )
        late = (held >= TUNING.overdue_claims * np.maximum(recurred, 1)) & (labels >= planned)
        growth = born * TUNING.new_part_growth
        grown = np.where(growth < len(named), steps[named.take(growth, mode="clip")] + 1, NEVER)

        self.since, self.until = np.full((2, size), NEVER)  # The steps in which each is new.
        self.since[labels] = np.where(late, steps[rows][born], NEVER)
        self.until[labels] = np.minimum(self.since[labels] + longest, grown)
        self.average = np.zeros(size)
        self.average[labels] = held / (born + 1) / (recurred + 1)
        self.predecessors: dict[int, int] = {}  # By the label that took over.

    def is_new(self, step: int) -> Bools:
        return np.asarray((self.since <= step) & (step < self.until))

    def find_takeover(self, observed: Floats, expected: Floats, step: int) -> None:
        """From each label's claims in a window: the greatest fall, if a new label has gained as much."""
        fallen = shortfalls(observed, expected) * (observed < TUNING.given_way * expected)
        gained = (observed - expected) * self.is_new(step)
        fallen[list(self.predecessors.values())] = gained[list(self.predecessors)] = 0
        if fallen.any() and gained.max() > fallen.max() / 2:
            self.predecessors[int(gained.argmax())] = int(fallen.argmax())

    def with_inherited(self, mix: LabelMix) -> LabelMix:
        if not self.predecessors:
            return mix
        terms, variance = mix.terms.copy(), mix.variance.copy()
        for label, old in self.predecessors.items():
            terms[0, label] = np.minimum(terms[0, label] + terms[0, old], 1)
            terms[1, label], variance[label] = terms[1, old], variance[old]
        return replace(mix, terms=terms, variance=variance)
