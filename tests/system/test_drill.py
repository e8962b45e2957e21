import pytest

from harness.faults.drill import FAULTS, run
from harness.machine import need


@pytest.mark.timeout(900)
def test_nothing_is_lost_or_doubled_through_one_fault_of_each_kind(tmp_path):
    need("java")
    need("mvn")
    counts = run(tmp_path, len(FAULTS), seed=1)
    assert counts["faults"] == dict.fromkeys(FAULTS, 1)
    assert counts["events stored once"] > 1000
    assert counts["imports undone"] >= 1
    assert counts["alert changes at the webhook"] >= 2
