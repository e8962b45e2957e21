"""The package on the lowest version of each library that pyproject.toml allows."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from uv import find_uv_bin

from harness.machine import as_pip_is_set_up
from harness.servers.service import Service
from harness.support import claim, sale

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
EXTRAS = [lines for name, lines in PROJECT["optional-dependencies"].items() if name not in ("test", "bench")]
DECLARED = [Requirement(line) for lines in (PROJECT["dependencies"], *EXTRAS) for line in lines]
DECLARED = [each for each in DECLARED if each.name != "warrantywatch"]  # One extra may hold another.

IN_PYTHON = """
import importlib, pkgutil
import warrantywatch as ww
from warrantywatch.tables.write import Sheet, write_xlsx

for module in pkgutil.walk_packages(ww.__path__, "warrantywatch."):
    if not module.name.endswith("__main__"):
        importlib.import_module(module.name)
claims = write_xlsx([Sheet("Claims", ["serial", "claimed_on"], [["0000002", "2025-03-04"]])])
product = ww.from_tables("examples/sales.csv", ["examples/claims.csv", claims], "examples/boiler.yaml")
assert product.periods().total.actual_claims > 700
assert product.backtest(end="2025-12-28").alerts
assert product.reliability(as_of="2025-12-28").mtbf
assert product.plot(as_of="2025-12-28").to_json()
assert ww.fit_usage("examples/usage_survey.csv").fits
"""


def run(*command, **environment):
    done = subprocess.run(command, cwd=ROOT, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-3000:]
    return done.stdout


def lowest(requirement):
    """Pinned to its lower bound, which must therefore be a version that exists."""
    [bound] = [each.version for each in requirement.specifier if each.operator == ">="]
    extras = f"[{','.join(requirement.extras)}]" if requirement.extras else ""
    return f"{requirement.name}{extras}=={bound}"


@pytest.mark.skipif(sys.version_info >= (3, 13), reason="the lowest versions have no wheels for this Python")
@pytest.mark.timeout(600)
def test_it_works_on_the_lowest_declared_versions(tmp_path, postgres_url):
    uv, python = find_uv_bin(), tmp_path / "bin/python"
    run(uv, "venv", "--python", sys.executable, tmp_path)
    run(uv, "pip", "install", "--python", python, *map(lowest, DECLARED), **as_pip_is_set_up())
    source = {"PYTHONPATH": str(ROOT / "service")}

    assert "Usage:" in run(python, "-m", "warrantywatch", "import", "-h", **source)
    run(python, "-c", IN_PYTHON, **source)
    program = "env", f"PYTHONPATH={ROOT / 'service'}", python, "-m", "warrantywatch"
    with Service(postgres_url, program=program) as service:
        events = [sale("1", serial="1"), claim("1", serial="1", cost=1.5)]
        assert service.http.post("/v1/events", json=events).json()["accepted"] == 2
        for path in ("/", "/products/boiler", "/metrics", "/docs", "/runbook", "/openapi.json"):
            service.http.get(path).raise_for_status()
        service.http.get("/v1/products/boiler/forecast?format=xlsx").raise_for_status()
