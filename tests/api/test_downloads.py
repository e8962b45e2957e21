"""Downloads of any length: whole, the same however they are cut into pieces, and refused before the work."""

import csv
import errno
import io
import tempfile
import tracemalloc
from datetime import UTC, date, datetime
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from harness.support import claim, sale, write
from warrantywatch.api import file_response
from warrantywatch.api.downloads import chunks_of, download, sheet_of
from warrantywatch.domain.pacing import Stopped
from warrantywatch.reports import claims
from warrantywatch.store import audit, dead_letters, listings
from warrantywatch.tables import spool
from warrantywatch.tables import write as writers
from warrantywatch.tables.write import Sheet, csv_lines, write_csv, write_xlsx

CLAIMS = "/v1/products/boiler/claims"
KINDS = (
    st.text(st.sampled_from('a-=+@\t1 ,"\né.'), max_size=4),
    st.integers(),
    st.booleans(),
    st.floats(),
    st.decimals() | st.sampled_from([Decimal("1.50"), Decimal("1.5"), Decimal("1E+45")]),
    st.dates(),
    st.datetimes(timezones=st.just(UTC)),
)
COLUMN = st.sampled_from([*KINDS, st.one_of(KINDS)]).flatmap(
    lambda kind: st.lists(st.none() | kind, min_size=5, max_size=5)
)


def table(answer):
    return list(csv.DictReader(io.StringIO(answer.content.decode("utf-8-sig"))))


@settings(max_examples=60)
@given(st.lists(COLUMN, min_size=1, max_size=3))
def test_a_csv_written_by_the_column_is_the_one_written_by_the_cell(columns):
    header, rows = ["a", "b", "c"][: len(columns)], list(zip(*columns, strict=True))
    text = "".join(csv_lines(header, rows))
    assert write_csv(header, rows) == text.encode("ascii" if text.isascii() else "utf-8-sig")
    assert writers._csv_text(rows) == text.partition("\r\n")[2]


def test_a_column_or_a_letter_in_the_last_row_shapes_the_whole_file():
    rows = [{"id": number, "more": None} for number in range(600)] + [{"id": 600, "more": {"city": "Łódź"}}]
    assert sheet_of("Rows", rows).header == ["id", "more.city"]
    lines = download("csv", "rows", iter(rows)).body.decode().splitlines()
    assert (lines[:2], lines[-1], len(lines)) == (["\ufeffid,more.city", "0,"], "600,Łódź", 602)


def test_a_downloads_memory_does_not_follow_its_length(monkeypatch):
    monkeypatch.setattr(spool, "IN_MEMORY_BYTES", 1000)
    rows = ({"id": number, "text": f"{number:05000}"} for number in range(4000))
    tracemalloc.start()
    try:
        size = sum(map(len, chunks_of(download("csv", "rows", rows))))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert size > 20e6 > 2 * peak


@pytest.fixture
def stocked(any_services):
    own = {"usage": 0.1 + 0.2, "cost": "10.05", "restored_on": "2025-03-09", "attributes": {"a": {"b": 1}}}
    events = [claim(f"c{number:02}", **(own if number == 0 else {})) for number in range(30)]
    write(any_services, [*events, *(sale(f"s{number}", serial=str(number)) for number in range(30))])
    return any_services


def test_claims_and_the_audit_log_come_whole_in_pieces(stocked, any_client, monkeypatch):
    whole = any_client.get(f"{CLAIMS}?format=csv")
    for module, name in ((claims, "BATCH_ROWS"), (file_response, "_CHUNK_BYTES"), (audit, "_PIECE")):
        monkeypatch.setattr(module, name, 7)
    pieces = any_client.get(f"{CLAIMS}?format=csv")
    assert (pieces.content, int(pieces.headers["content-length"])) == (whole.content, len(whole.content))
    assert [row["id"] for row in table(pieces)] == [f"c{number:02}" for number in range(29, -1, -1)]
    last = {name: table(pieces)[-1][name] for name in ("usage", "cost", "restored_on", "attributes.a.b")}
    assert list(last.values()) == ["0.30000000000000004", "10.05", "2025-03-09", "1"]
    assert table(any_client.get(f"{CLAIMS}?format=csv&offset=5&limit=9")) == [
        {name: value for name, value in row.items() if name != "attributes.a.b"} | {"attributes": ""}
        for row in table(whole)[5:14]
    ]
    with stocked.database.write() as connection:
        for number in range(20):
            audit.record(connection, datetime(2026, 1, 1, tzinfo=UTC), "someone", "test", target=str(number))
    entries = table(any_client.get("/v1/audit?format=csv&action=test&offset=2"))
    assert [int(entry["target"]) for entry in entries] == list(range(17, -1, -1))


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_more_rows_than_a_sheet_holds_are_refused_before_any_is_fetched(stocked, any_client, monkeypatch):
    monkeypatch.setattr(writers, "_MAX_SHEET_ROWS", 30)
    assert any_client.get(f"{CLAIMS}?format=xlsx&limit=29").status_code == 200
    monkeypatch.setattr(listings, "claims", None)
    monkeypatch.setattr(spool.SpooledRows, "__init__", None)
    for path in ("claims?", "units?", "nevada?period=day&"):
        answer = any_client.get(f"/v1/products/boiler/{path}format=xlsx")
        assert (answer.status_code, "ask for CSV" in answer.json()["detail"]) == (413, True)


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_a_fault_in_the_middle_gives_a_problem_and_no_part_of_a_file(stocked, any_client, monkeypatch):
    fetch = listings.claims

    def first_piece_only(connection, rows):
        monkeypatch.setattr(listings, "claims", lambda connection, rows: fetch(connection, [*rows, 10**9]))
        return fetch(connection, rows)

    monkeypatch.setattr(claims, "BATCH_ROWS", 7)
    monkeypatch.setattr(listings, "claims", first_piece_only)
    answer = any_client.get(f"{CLAIMS}?format=csv")
    assert (answer.status_code, "content-disposition" in answer.headers) == (503, False)
    assert "removed while they were being listed" in answer.json()["detail"]
    assert any_client.get("/v1/audit?action=export").json()["total"] == 0


@pytest.mark.parametrize("fault", [Stopped(), OSError(errno.ENOSPC, "No space left on device")])
def test_an_unfinished_workbook_leaves_no_file(tmp_path, monkeypatch, fault):
    def rows():
        yield [date(2026, 1, 1)]
        raise fault

    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    with pytest.raises(type(fault)):
        write_xlsx([Sheet("Rows", ["day"], rows())])
    assert not list(tmp_path.iterdir())


def test_a_download_has_all_dead_letters_unless_it_is_limited(any_services, any_client, monkeypatch):
    monkeypatch.setattr(dead_letters, "_LISTED_AT_ONCE", 40)
    any_client.post("/v1/events", json=[claim(f"c{number}", "never") for number in range(130)])
    whole = [int(row["id"]) for row in table(any_client.get("/v1/dead-letters?format=csv"))]
    assert whole == sorted(set(whole), reverse=True) and len(whole) == 130
    assert [letter["id"] for letter in any_client.get("/v1/dead-letters").json()["dead_letters"]] == whole[
        :100
    ]
    part = table(any_client.get("/v1/dead-letters?format=csv&limit=50&offset=90"))
    assert [int(row["id"]) for row in part] == whole[90:]
