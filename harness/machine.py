"""Ports, programs and waiting: what it takes to run a real server on loopback."""

import os
import shutil
import socket
import subprocess
import sys
import time

import pytest


def wait_until(check, seconds=60, what=None):
    """Gives the first true value of `check`."""
    deadline = time.monotonic() + seconds
    while not (value := check()):
        if time.monotonic() > deadline:
            raise AssertionError(f"waited {seconds} s for {what or check}")
        time.sleep(0.05)
    return value


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def unavailable(reason):
    """Skips the test on a user's machine. In CI nothing may be missing."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason)


def need(*names):
    """The path of the first of these programs that is installed."""
    return next(filter(None, map(shutil.which, names)), None) or unavailable(f"{names[0]} is not installed")


def as_pip_is_set_up():
    """The environment for uv, which does not read pip's index and certificates by itself."""
    lines = subprocess.check_output([sys.executable, "-m", "pip", "config", "list"], text=True).splitlines()
    found = {key.rpartition(".")[2]: value.strip("'") for key, _, value in (x.partition("=") for x in lines)}
    names = {"index-url": "UV_DEFAULT_INDEX", "cert": "SSL_CERT_FILE"}
    return {name: found[key] for key, name in names.items() if key in found}
