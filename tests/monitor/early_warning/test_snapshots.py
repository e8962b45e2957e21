"""What is saved of a replay's objects, and when it may be put into others."""

import numpy as np
import pytest

from warrantywatch.analytics.detection.checkpoints import is_kept
from warrantywatch.analytics.detection.row_passes import distinct, first_rows, stable_order, sums_between
from warrantywatch.analytics.detection.snapshots import ReplayState, UnsavableStateError, bytes_held


class Counter:
    __module__ = "warrantywatch.example"

    def __init__(self, costs, width=3):
        self.costs, self.seen = np.array(costs, float), np.zeros(len(costs))
        self.table, self.steps = np.zeros((4000, width)), []

    def take_in(self, rows):
        self.seen[:rows] = self.costs[:rows]
        self.table[rows] += self.costs[:rows].sum()
        self.steps.append(rows)


def state_of(counter):
    state = ReplayState(counter, len(counter.costs), ())
    state.note_start()
    return state


def test_state_goes_into_an_object_with_further_inputs_and_shares_nothing_that_changes():
    state = state_of(old := Counter([5, 6, 7]))
    old.take_in(2)
    snapshot = state.snapshot(2, None)
    old.take_in(3)
    for _ in range(2):
        later = state_of(new := Counter([5, 6, 8, 9]))
        assert later.fits(snapshot)
        later.restore(snapshot)
        assert (new.costs.tolist(), new.seen.tolist()) == ([5, 6, 8, 9], [5, 6, 0, 0])
        assert (new.steps, new.table.sum()) == ([2], 33)
        new.take_in(4)
    assert not state_of(Counter([5, 6, 7], width=4)).fits(snapshot)
    assert bytes_held(snapshot, state.snapshot(3, snapshot)) < old.table.nbytes / 3


def test_state_that_could_go_stale_is_refused():
    state = state_of(counter := Counter([5, 6, 7]))
    counter.take_in(3)
    with pytest.raises(UnsavableStateError, match="beyond the known"):
        state.snapshot(2, None)
    counter.helper = Counter([])
    with pytest.raises(UnsavableStateError, match="Counter"):
        state.snapshot(3, None)


def test_few_states_are_kept_and_one_is_near_any_change():
    for closed in range(1, 300):
        kept = [0, *(step for step in range(closed + 1) if is_kept(step, closed))]
        assert len(kept) <= closed.bit_length() + 2
        assert all(is_kept(step, closed - 1) for step in kept[1:-1])
        for changed in range(closed):
            assert closed - max(step for step in kept if step <= changed) < 4 * (closed - changed)


@pytest.mark.parametrize(("size", "span"), [(0, 5), (1, 1), (300, 9), (50_000, 30_000), (200, 2**58)])
def test_the_quick_passes_agree_with_sorting(size, span):
    keys, others = np.random.default_rng(size).integers(-1, span, (2, size))
    assert np.array_equal(stable_order(keys, others), np.lexsort((others, keys)))
    found, places = distinct(keys, span)
    assert np.array_equal(found, np.unique(keys[keys >= 0]))
    assert np.array_equal(np.append(found, -1)[places], keys)
    if span < 10**6:
        codes, rows = np.unique(keys, return_index=True)
        assert np.array_equal(first_rows(keys, span)[codes], rows)
        bounds = np.sort(keys).searchsorted(np.arange(-1, span + 1))
        assert np.array_equal(sums_between(np.ones(size), bounds), np.diff(bounds))
