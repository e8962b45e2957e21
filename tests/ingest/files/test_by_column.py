"""An import by the column tells and stores just what one row after another would."""

import itertools
import random
import secrets
import shutil
import sys

import pytest

from tests.ingest.files import messy
from warrantywatch.app import build_services
from warrantywatch.ingest import erased, rows
from warrantywatch.ingest.files import report_rows, sold_serials, table_part, table_rows
from warrantywatch.ingest.files.entry_batches import EntryBatch
from warrantywatch.ingest.files.import_options import import_options
from warrantywatch.settings import Settings
from warrantywatch.store import changes
from warrantywatch.tables import stretches
from warrantywatch.tables.columns import Column, NumberColumn
from warrantywatch.tables.read import Table


def row_by_row(patch):
    patch.setattr(Table, "pieces", Table.rows)
    patch.setattr(NumberColumn, "_likes", Column._likes)
    patch.setattr(
        table_part, "column_batches", lambda own, table, _: map(EntryBatch.of, own.batches(table.rows()))
    )
    patch.setattr(table_part, "to_rows", lambda kind, events: {})
    patch.setattr(sold_serials.SoldSerials, "sorted_out", lambda _, product, serials: ((), serials))
    patch.setattr(erased, "_FEWEST_BY_COLUMN", sys.maxsize)


def by_column(patch):
    """As in a long file."""
    patch.setattr(stretches, "_SHORTEST", 2)
    patch.setattr(stretches, "_MOST_CELLS", 100)
    patch.setattr("warrantywatch.store.sold_serials._AT_ONCE", 20)


def outcome(way, url, seed, folder, clock):
    messy.write_mapping(folder)
    services, numbers = (
        build_services(Settings(database_url=url, mappings_dir=folder), clock),
        itertools.count(),
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(secrets, "token_hex", lambda size: f"{next(numbers):0{2 * size}x}")
        patch.setattr(table_rows, "_BATCH_ROWS", 37)
        patch.setattr(changes, "_random", random.Random(seed))
        patch.setattr(report_rows, "_HEAD_ROWS", 40)
        way(patch)
        told, stored = messy.run(services, seed)
    services.database.close()
    return {**dict(enumerate(told)), **stored}


def test_messy_files_come_out_alike(migrated_file, tmp_path, clock):
    records = 0
    for seed in range(8):
        copies = {way: shutil.copy(migrated_file, tmp_path / way.__name__) for way in (row_by_row, by_column)}
        expected, found = (
            outcome(way, f"sqlite:///{own}", seed, tmp_path, clock) for way, own in copies.items()
        )
        assert found == expected, seed
        records += len(found["sales"]) + len(found["claims"])
    assert records > 800


def test_they_do_on_postgres(postgres, tmp_path, clock):
    expected, found = (
        outcome(way, postgres.new_database(), 8, tmp_path, clock) for way in (row_by_row, by_column)
    )
    assert expected["sales"]
    assert found == expected


def test_only_the_row_that_needs_an_explanation_is_checked_singly(services, monkeypatch):
    lines = [f"SN{n};{n % 28 + 1}.3.2025;1.{n:03},50;leak;D{n % 7}" for n in range(500)]
    lines[300] = "SN300;1.3.1901;5;leak;D1"
    singly, to_row = [], rows.to_row
    monkeypatch.setattr(rows, "to_row", lambda data: singly.append(data["serial"]) or to_row(data))
    content = "\n".join(["Serial;Claim date;Cost;Cause;Branch", *lines]).encode()
    receipt = services.importer.run(content, import_options({"type": "claim", "product": "boiler"})).receipt
    assert (receipt.accepted, [each.row for each in receipt.rejected], singly) == (499, [302], ["SN300"])
