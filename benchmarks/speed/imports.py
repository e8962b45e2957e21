"""The import command, from its start to its exit, against pandas in a process that is running already."""

import contextlib
import os
import random
import subprocess
import sys
import time
from collections.abc import Iterator
from datetime import date, timedelta
from pathlib import Path

import pandas as pd
import sqlalchemy

from benchmarks.speed import bare
from benchmarks.speed.rig import Rig, Row, query
from warrantywatch.settings import Settings
from warrantywatch.store.opening import open_database

_DAYS = [f"{date(2023, 1, 1) + timedelta(day):%d.%m.%Y}" for day in range(1100)]
_FAULTS = ("pump;leaks at the seal", "valve;no hot water", "board;shows error 28", "fan;noisy")
_MARKS = str.maketrans("_.", ".,")


def _amount(cents: int) -> str:
    return f"{cents / 100:_.2f}".translate(_MARKS)


def _sales(count: int, draw: random.Random) -> Iterator[str]:
    yield "Sale ID;Product;Serial No;Sale Date;Production Date;Lot;Price;Dealer"
    for number in range(count):
        sold = 30 + 1000 * number // count
        made, price = sold - draw.randrange(30), _amount(119_950 + 10_000 * draw.randrange(3))
        dates = f"{_DAYS[sold]};{_DAYS[made]}"
        yield f"S{number:08};boiler;SN{number:08};{dates};L{made // 7};{price};D{draw.randrange(20)}"


def _claims(count: int, draw: random.Random) -> Iterator[str]:
    """Each is of a unit sold earlier, but for one in fifty, whose serial no sale has."""
    yield "Claim ID;Product;Serial No;Claim Date;Report Date;Part;Description;Parts Cost;Labour Cost;Status"
    for number in range(count):
        day = 35 + 1000 * number // count
        unit = draw.randint(max(0, number - count // 3), number) + count * (number % 50 == 0)
        dates = f"{_DAYS[day]};{_DAYS[day + draw.randrange(20)]}"
        costs = f"{_amount(draw.randrange(150_000))};{_amount(draw.randrange(15_000))}"
        fault, status = draw.choice(_FAULTS), draw.choice(["paid", "open"])
        yield f"C{number:08};boiler;SN{unit:08};{dates};{fault};{costs};{status}"


def _read(file: Path, rows: int | None = None) -> pd.DataFrame:
    dated = [name for name in pd.read_csv(file, sep=";", nrows=0) if name.endswith("Date")]
    frame = pd.read_csv(
        file, sep=";", decimal=",", thousands=".", dtype=dict.fromkeys(dated, str), nrows=rows
    )
    return frame.assign(**{name: pd.to_datetime(frame[name], format="%d.%m.%Y") for name in dated})


def _with_pandas(file: Path, url: str) -> float:
    with contextlib.ExitStack() as stack:
        if url.startswith("sqlite"):  # pandas is quicker with the driver itself, but takes only this one.
            connection = stack.enter_context(contextlib.closing(bare.connect(url)))
            execute = connection.execute
        else:
            engine = sqlalchemy.create_engine(url.replace(":", "+psycopg:", 1), poolclass=sqlalchemy.NullPool)
            connection = stack.enter_context(engine.connect())
            execute = connection.exec_driver_sql
        head = _read(file, 100)
        head[:0].to_sql("bare", connection, index=False)
        execute(f'CREATE UNIQUE INDEX bare_id ON bare ("{head.columns[0]}")')
        execute('CREATE INDEX bare_serial ON bare ("Product", "Serial No")')
        connection.commit()
        began = time.perf_counter()
        _read(file).to_sql("bare", connection, index=False, if_exists="append")
        connection.commit()
        return time.perf_counter() - began


def _with_the_command(file: Path, kind: str, url: str) -> float:
    began = time.perf_counter()
    command = [sys.executable, "-m", "warrantywatch", "import", str(file), f"--type={kind}"]
    subprocess.run(
        command, env=os.environ | {"WARRANTYWATCH_DATABASE_URL": url}, capture_output=True, check=True
    )
    return time.perf_counter() - began


def imports(rig: Rig) -> Iterator[Row]:
    count, url = rig.size(300_000), rig.new_database()
    open_database(Settings(database_url=url)).close()
    for kind, lines in (("sale", _sales), ("claim", _claims)):
        file = rig.folder / f"{kind}s.csv"
        file.write_text("\n".join(lines(count, random.Random(0))) + "\n")
        ours, theirs = _with_the_command(file, kind, url), _with_pandas(file, rig.new_database())
        assert query(url, f"SELECT count(*) FROM {kind}s") == count
        yield Row(f"Import of {count:,} {kind}s", count / ours, count / theirs, "/s", 0.3)
