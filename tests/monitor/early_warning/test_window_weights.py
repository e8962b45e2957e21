import numpy as np
import pytest

from warrantywatch.analytics.detection.significance import log_window_weights, telling, weighted_score
from warrantywatch.analytics.detection.tuning import TUNING

WINDOWS = np.array(TUNING.windows)


def weights(claims_a_week):
    return np.exp(log_window_weights(telling(np.multiply.outer(WINDOWS, claims_a_week), "product"), WINDOWS))


def test_weights_move_the_budget_to_longer_windows_and_add_none():
    found = weights(10 ** np.random.default_rng(1).uniform(-3, 4, 200))
    assert np.average(found, axis=0, weights=1 / WINDOWS) == pytest.approx(1)
    assert (np.diff(found, axis=0) >= -1e-12).all()


def test_only_a_fleet_whose_weeks_are_too_small_to_tell_has_uneven_windows():
    assert weights(500) == pytest.approx(1) and weights(0.01) == pytest.approx(1)
    assert weights(5)[0] < 1 / 3 and weights(5)[WINDOWS == 13] > 3


def test_no_weight_turns_a_fall_into_a_rise():
    assert weighted_score(np.array([-1.0, 0.0, 3.0]), 8.0).tolist() == [0, 0, 5]
