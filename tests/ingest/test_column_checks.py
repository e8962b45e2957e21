"""What is done to many events at once comes out as it does for each."""

import random

import pytest

from harness.support import claim, write
from warrantywatch.domain.events import EVENT_MODELS, EVENT_TYPES
from warrantywatch.domain.pseudonyms import ErasedValue, ErasedValues
from warrantywatch.ingest import rows
from warrantywatch.ingest.column_rows import to_rows, with_unlisted
from warrantywatch.ingest.erased import all_scrubbed, scrubbed
from warrantywatch.ingest.event_columns import EventColumns
from warrantywatch.store.events import AMOUNTS, current

ODD = [
    None,
    "",
    " ",
    " a ",
    "a\0",
    "x" * 201,
    "\ud800",
    0,
    1,
    1.0,
    True,
    False,
    -1,
    2**70,
    1e13,
    -0.0,
    [],
    {},
]
ODD += [
    "1",
    "no",
    "0.0000001",
    0.0000015,
    "1e2",
    "nan",
    "1_0",
    " 5",
    "5.",
    29.98,
    30.020001,
    999999999.999999,
]
ODD += [
    "2025-03-04T23:00:00-05:00",
    "2025-03-04 10:00",
    "1901-01-01",
    "2025-02-30",
    " Paid",
    "usd",
    "rejected",
]
ODD += [{"a": "\0"}, {"colour": [1, {"b": None}]}, {1: 2}, "1\n2", "٣", "0.1234567", 123456789012.345678]
SOUND = {"revision": 3, "voided": False, "quantity": 2, "currency": "EUR", "status": "open", "usage": 12}
SOUND |= {"failure_class": "wear", "repair_hours": 1.5, "attributes": {"colour": "red"}, "cost": 30}


def some_event(generator, kind, flaws, as_text):
    def sound(name):
        value = SOUND.get(name, "2025-03-04" if name.endswith("_on") else 10.0 if name in AMOUNTS else name)
        return str(value) if as_text and name in AMOUNTS else value

    names = [name for name in (*EVENT_MODELS[kind].model_fields, "colour") if generator.random() < 0.9]
    event = {name: generator.choice(ODD) if generator.random() < flaws else sound(name) for name in names}
    return event | {"type": kind}


@pytest.mark.parametrize("kind", EVENT_TYPES)
def test_a_version_made_by_the_column_is_the_one_that_its_event_gives(kind):
    generator, taken = random.Random(kind), 0
    for _ in range(150):
        habits = generator.choice([0.003, 0.03]), generator.random() < 0.5
        events = [some_event(generator, kind, *habits) for _ in range(30)]
        for at, row in to_rows(kind, with_unlisted(kind, EventColumns.of(events), events)).items():
            assert repr((kind, row)) == repr(rows.to_row(events[at])), events[at]
            taken += 1
    assert taken > 1500


def test_erased_values_are_found_in_many_rows_as_in_each():
    generator = random.Random(0)
    wanted = [
        ("serial", "AB12"),
        ("customer", "Anna Berg"),
        ("part", "7"),
        ("phone", "123456"),
        ("town", "Žďár"),
    ]
    erased = ErasedValues([ErasedValue.of(b"key", *each) for each in wanted])
    pieces = [
        "AB12",
        "ab12",
        "Anna Berg",
        "ŽĎÁR",
        "123456",
        "0",
        "0",
        "7",
        "x",
        "-",
        " ",
        "\n",
        "_",
        "é",
        "٣",
        "İ",
    ]
    pieces += [erased.values[0].pseudonym, erased.values[1].pseudonym.upper()]

    def text():
        return "".join(generator.choices(pieces, k=generator.randrange(1, 4)))

    def event():
        places = [
            {name: f"{text()} "} for name in ("serial", "sale_id", "part", "description", "customer", "town")
        ]
        places += [{"id": f"C{text()}"}, {text(): "key"}, {"Phone": 123456}, {"deep": [{"Customer": text()}]}]
        return {"type": "claim", "id": "C", "product": "p", "claimed_on": "2025-03-04"} | generator.choice(
            places
        )

    given = [rows.to_row(event())[1] for _ in range(2000)]
    expected = [scrubbed(erased, "claim", row) for row in given]
    assert 300 < sum(map(tuple.__ne__, given, expected)) < 1700
    assert all_scrubbed(erased, "claim", given) == expected


@pytest.mark.parametrize("count", [1, 53])
def test_any_text_is_stored_as_it_came_whether_rows_share_it_or_not(any_services, count):
    texts = ["\\N", "a\tb\r\n\\.\nc\\", None, "%s ? '", "ž"]
    events = [
        claim(f"C\\{n}", description=texts[n % 5], cause=texts[1], usage=n / 3 or None, cost=-n)
        for n in range(count)
    ]
    write(any_services, events)
    with any_services.database.write() as connection:
        stored = current(connection, "claim", [event["id"] for event in events])
    assert {each.row for each in stored.values()} == {rows.to_row(event)[1] for event in events}
