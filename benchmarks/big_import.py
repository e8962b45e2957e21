"""Imports a small and a ten times larger simulated sales file with the command, and interrupts it once.

The files are the hard case: no ids, so each row's must be made and its copies counted; serials in random
order; semicolons, day-first dates and decimal commas. Each import is a process of its own, on SQLite.

    python -m benchmarks.big_import [--rows 2000000] [--interrupt-small]
"""

import argparse
import hashlib
import os
import random
import signal
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

MAX_MEGABYTES = 400
MAX_RATIO = 12
DAYS = 1500


def write_sales(path: Path, rows: int) -> None:
    generator = random.Random(1)
    days = [date(2021, 1, 1) + timedelta(number) for number in range(DAYS)]
    dated = [f"{day:%d/%m/%Y};1;{day:%G-W%V}" for day in days]
    with path.open("w") as file:
        file.write("Serial No;Sale Date;Qty;Lot;Price;Dealer\n")
        for number in range(rows):
            serial = f"{generator.randrange(10**12):012}" if number % 10 else ""  # The rest repeat.
            price, dealer = f"1.{generator.randrange(3)}99,50", f"D{generator.randrange(20)}"
            file.write(f"{serial};{dated[number * DAYS // rows]};{price};{dealer}\n")


def start(file: Path, database: Path) -> subprocess.Popen[bytes]:
    command = [sys.executable, "-m", "warrantywatch", "import", str(file), "--type=sale", "--product=boiler"]
    environment = os.environ | {"WARRANTYWATCH_DATABASE_URL": f"sqlite:///{database}"}
    return subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL)


def measure(file: Path, database: Path) -> tuple[float, float, float]:
    """CPU seconds, elapsed seconds and peak megabytes."""
    began, process = time.monotonic(), start(file, database)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"the import failed with {process.returncode}")
    peak_bytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return usage.ru_utime + usage.ru_stime, time.monotonic() - began, peak_bytes / 1e6


def stored_rows(database: Path) -> int:
    try:
        with closing(sqlite3.connect(f"file:{database}?mode=ro", uri=True)) as connection:
            return connection.execute("SELECT coalesce(sum(units), 0) FROM sales_rollup").fetchone()[0]
    except sqlite3.OperationalError:  # Not migrated yet.
        return 0


def contents(database: Path) -> str:
    digest = hashlib.sha256()
    with closing(sqlite3.connect(database)) as connection:
        for query in (
            "SELECT id, serial, sold_on, quantity, batch, price, attributes FROM sales ORDER BY id",
            "SELECT * FROM sales_rollup ORDER BY 1, 2, 3, 4, 5",
            "SELECT count(*) FROM event_versions",
        ):
            for row in connection.execute(query):
                digest.update(repr(row).encode())
    return digest.hexdigest()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=2_000_000)
    parser.add_argument("--interrupt-small", action="store_true", help="the small file: half the time in all")
    arguments = parser.parse_args()
    rows = arguments.rows
    with tempfile.TemporaryDirectory() as name:
        folder, results = Path(name), []
        for size in (rows // 10, rows):
            file, database = folder / f"{size}.csv", folder / f"{size}.db"
            write_sales(file, size)
            results.append(measure(file, database))
            cpu, elapsed, megabytes = results[-1]
            print(
                f"{size:>9,} rows: {cpu:6.1f} s CPU, {elapsed:6.1f} s elapsed, {megabytes:4.0f} MB",
                flush=True,
            )

        size = rows // 10 if arguments.interrupt_small else rows
        file, database = folder / f"{size}.csv", folder / f"{size}.db"
        resumed = folder / "resumed.db"
        process = start(file, resumed)
        while stored_rows(resumed) < size // 3 and process.poll() is None:
            time.sleep(0.2)
        process.send_signal(signal.SIGKILL)
        process.wait()
        killed_at = stored_rows(resumed)
        measure(file, resumed)
        same = killed_at < size == stored_rows(resumed) and contents(resumed) == contents(database)

    ratio, megabytes = results[1][0] / results[0][0], results[1][2]
    checks = {
        f"CPU time ratio {ratio:.1f}, at most {MAX_RATIO}": ratio <= MAX_RATIO,
        f"peak memory {megabytes:.0f} MB, under {MAX_MEGABYTES}": megabytes < MAX_MEGABYTES,
        f"killed after {killed_at:,} of {size:,} rows and run again, the same data": same,
    }
    for check, met in checks.items():
        print(f"{check}: {'met' if met else 'MISSED'}")
    sys.exit(not all(checks.values()))


if __name__ == "__main__":
    main()
