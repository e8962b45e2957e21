"""The package as a user gets it: in a virtual environment of its own, away from the checkout."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from uv import find_uv_bin

from harness.machine import as_pip_is_set_up, need
from harness.servers.service import Service
from harness.support import sale

ROOT = Path(__file__).resolve().parents[2]


def run(*command, cwd=None, **environment):
    done = subprocess.run(command, cwd=cwd, env=os.environ | environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]


@pytest.fixture(scope="module")
def programs(tmp_path_factory):
    folder = tmp_path_factory.mktemp("environment")
    run(sys.executable, "-m", "venv", folder)
    # uv fetches the declared libraries far sooner than pip, which still installs the package itself.
    libraries = ("--constraint", ROOT / "constraints.txt", "--requirements", ROOT / "pyproject.toml")
    run(find_uv_bin(), "pip", "install", "--python", folder, *libraries, **as_pip_is_set_up())
    return folder / "bin"


def install(programs, source):
    pip = (programs / "python", "-m", "pip")
    run(*pip, "uninstall", "--yes", "warrantywatch")
    run(*pip, "install", "--no-compile", "--constraint", ROOT / "constraints.txt", source)
    return (programs / "warrantywatch",)


@pytest.mark.timeout(600)
def test_the_demo_runs_from_a_wheel(programs, tmp_path):
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT)
    (wheel,) = tmp_path.glob("*.whl")
    package = ROOT / "service"
    needed = [package / "warrantywatch/py.typed", *package.glob("warrantywatch/_compat/forwards/*.toml")]
    assert {path.relative_to(package).as_posix() for path in needed} <= set(zipfile.ZipFile(wheel).namelist())
    with Service(command=("demo",), program=install(programs, wheel), cwd=tmp_path) as demo:
        assert f"Open {demo.url}" in demo.output()
        assert demo.http.get("/v1/alerts?state=firing").json()["alerts"]
        for page in ("/", "/runbook", "/docs"):
            html = demo.http.get(page).raise_for_status().text
            for asset in re.findall(r'"(/static/[^"]+)"', html):
                demo.http.get(asset).raise_for_status()
        demo.http.post("/v1/events?mapping=sap&dry_run=true", json=[]).raise_for_status()


@pytest.mark.timeout(600)
def test_the_service_runs_from_a_git_url(programs, tmp_path):
    git, source = need("git"), tmp_path / "source"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".git", ".venv", ".*_cache", "__pycache__"))
    run(git, "init", cwd=source)
    run(git, "add", ".", cwd=source)
    run(git, "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "All", cwd=source)
    program = install(programs, f"git+{source.as_uri()}")
    shutil.rmtree(source)
    with Service(program=program, cwd=tmp_path) as service:
        assert service.http.post("/v1/events", json=sale("1")).json()["accepted"] == 1
        assert service.http.get("/v1/products/boiler/periods").json()["total"]["units_sold"] == 1
    assert (tmp_path / "warrantywatch.db").is_file()
