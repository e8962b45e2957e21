"""Seeded runs of imports whose files are mostly sound, with every kind of flaw here and there."""

import contextlib
import csv
import gzip
import io
import json
import random
import re
from datetime import date, timedelta
from decimal import Decimal

import yaml
from sqlalchemy import select

from warrantywatch.corrections.erasure import ErasureRequest, erase
from warrantywatch.corrections.products import merge_product
from warrantywatch.corrections.undo import undo_import
from warrantywatch.domain.errors import WarrantyWatchError
from warrantywatch.domain.holding import Holding
from warrantywatch.ingest.files.import_options import import_options
from warrantywatch.store import visible
from warrantywatch.store.schema import metadata

ANY = [
    "",
    " ",
    "NULL",
    "n/a",
    "-",
    "\\N",
    "#N/A",
    "x" * 201,
    "a\0b",
    "\0",
    "Total",
    "*",
    "?",
    "\x1c",
    "\u200b",
]
CODES = [
    "1,2E+11",
    "1234.0",
    '="0012"',
    "'0012",
    " SN7 ",
    "sn7",
    "00SN7",
    "SN1, SN2",
    "SN1\nSN2",
    "SN1 - SN3",
]
CODES += [
    "Žluť",
    "e\u0301",
    "# 7",
    "a b",
    "-7",
    "SN1/SN2",
    'a"b',
    "erased-" + "a" * 20,
    "xSN0012",
    "Summit 1",
]
DATES = ["31.02.2025", "1.1.1901", "2031-01-01", "2025-03-04T23:30:00-05:00", "04.03.2025 14:22", "soon"]
DATES += ["45720", "00.00.0000", "Mar 2025", "2025-03-04", "2024-01-01", "Q1 2025", "Subtotal"]
NUMBERS = [
    "0",
    "-3",
    "2",
    "3",
    "(4)",
    "12 €",
    "£7",
    "5 km",
    "1e3",
    "007",
    "9" * 14,
    "9" * 40,
    "1 200",
    "many",
]
NUMBERS += [
    "0@0000001",
    "-0@00",
    "1@50",
    "2@0",
    "1@2345675",
    "1_234@5",
    "1_234_567",
    "@5",
    "5@",
    "1:30",
    "12_34",
]
WORDS = {
    "product": (["boiler"] * 5 + ["pump"], ["Boiler", " boiler", "PUMP", "new one", "Summit", "kettle"]),
    "source": (["erp", ""], ["crm"]),
    "status": (["paid", "open", "Genehmigt", ""], ["void", "rejected", "Parked", "odd"]),
    "currency": (["EUR", ""], ["usd", "$", "€", "Euro money"]),
    "voided": (["", "no"], ["yes", "perhaps"]),
    "failure_class": (["primary", "No fault found", ""], ["odd"]),
    "part": (["pump", "fan", ""], ["FAN", "čerpadlo"]),
    "batch": (["L1", "L2", "0017"], CODES),
    "description": (
        ["leaks; badly", "no heat", ""],
        ["like SN0012", "two\nlines", '"quoted"', "Anna Berg called"],
    ),
    "Dealer": (
        ["D1", "D2", "Anna Berg", ""],
        ["1.200,50", "04.03.2025", "anna  berg", "Müller", "North Total"],
    ),
    "State": (["ok"], ["gone"]),
    "Deleted": ([""], ["2025-01-01", "0"]),
}
COLUMNS = {
    "sale": ("sold_on", "shipped_on produced_on batch price quantity"),
    "claim": (
        "claimed_on",
        "reported_on sold_on parts_cost labour_cost cost Travel Freight currency status part description "
        "usage repair_hours failure_class sale_id quantity",
    ),
    "retirement": ("retired_on", "sold_on quantity"),
    "usage": ("read_on usage serial", "quantity"),
}
MAPPING = {
    "only": {"State": ["ok"]},
    "void_if": {"Deleted": ["*"]},
    "values": {"part": {"fan": "blower"}, "status": {"Parked": "open"}},
    "constants": {"attributes.plant": "Brno"},
}


class MessyTable:
    def __init__(self, generator, kind):
        self.generator, self.kind = generator, kind
        self.flaws = generator.choice([0, 0.003, 0.01, 0.04])
        self.day_form, self.mark, self.group = generator.choice(
            [("%d.%m.%Y", ",", "."), ("%Y-%m-%d", ".", ",")]
        )
        self.subtotals = generator.random() < 0.25
        needed, optional = COLUMNS[kind]
        chances = {"id": 0.5, "serial": 0.8, "product": 0.6, "Dealer": 0.5, "Invoice": 0.3}
        chances |= dict.fromkeys(("source", "revision", "voided", "type"), 0.1)
        chances |= dict.fromkeys(("State", "Deleted"), generator.random() < 0.2)
        chances |= dict.fromkeys(optional.split(), 0.35) | dict.fromkeys(needed.split(), 1)
        self.header = [name for name, chance in chances.items() if generator.random() < chance]
        generator.shuffle(self.header)
        first = generator.randrange(40)
        self.rows = [self._row(first + number) for number in range(generator.randrange(60, 130))]

    def _row(self, number):
        generator = self.generator
        day = date(2025, 1, 1) + timedelta(generator.randrange(60))
        return [self._cell(name, number, day) for name in self.header]

    def _cell(self, name, number, day):
        generator, unit = self.generator, number if self.kind == "sale" else self.generator.randrange(150)
        if name.endswith("_on"):
            days = {"claimed_on": 90, "reported_on": generator.choice([90, 95]), "produced_on": -9}.get(
                name, 0
            )
            sound, odd = [format(day + timedelta(days), self.day_form)], DATES
        elif name in ("id", "serial", "sale_id", "Invoice"):
            codes = {"id": f"{self.kind}{number}", "sale_id": f"sale{unit}", "Invoice": f"INV-{unit:05}"}
            sound, odd = [codes.get(name, f"SN{unit:04}")] * 9 + [""] * (name == "serial"), CODES
        elif name == "type":
            sound, odd = [self.kind, "other"], ["sale", "CLAIM"]
        elif name in WORDS:
            sound, odd = WORDS[name]
        elif name in ("quantity", "revision"):
            sound, odd = ["1", "1", "2", ""], NUMBERS
        else:
            sound, odd = (
                [f"{generator.randrange(2000):_}@{generator.randrange(100):02}", "10", "10", ""],
                NUMBERS,
            )
        cell = generator.choice(
            generator.choice([odd, odd, ANY]) if generator.random() < self.flaws else sound
        )
        return cell.replace("_", self.group).replace("@", self.mark) if odd is NUMBERS else cell

    def _total(self, rows):
        """With no label, so that only its sums tell what it is."""

        def summed(cells):
            plain = [cell.replace(self.group, "").replace(self.mark, ".") for cell in cells]
            return str(sum(Decimal(cell) for cell in plain if re.fullmatch(r"-?[0-9]+(\.[0-9]+)?", cell)))

        columns = zip(self.header, zip(*rows, strict=True), strict=True)
        return [
            summed(cells).replace(".", self.mark) if re.search("cost|quantity|price", name) else ""
            for name, cells in columns
        ]

    def _lines(self):
        generator, lines = self.generator, [self.header]
        for count, row in enumerate(self.rows, 1):
            lines.append(row)
            if self.subtotals and count % 20 == 0:
                lines.append(self._total(self.rows[count - 20 : count]))
            if generator.random() < self.flaws * 2:
                blank = [""] * (len(row) - 1)
                undated = [
                    "" if name == "id" or "_on" in name else own
                    for name, own in zip(self.header, row, strict=True)
                ]
                remarks = [
                    ["Total", *blank],
                    ["see the note", *blank],
                    ["# remark", *blank],
                    ["---"] * len(row),
                ]
                lines.append(
                    generator.choice(
                        [row, [], ["", *blank], row[:-1], [*row, "x"], self.header, undated, *remarks]
                    )
                )
        return lines

    def content(self):
        generator = self.generator
        if generator.random() < 0.1:  # Cells that the file marks as numbers.
            records = (dict(zip(self.header, map(_typed, row), strict=True)) for row in self.rows)
            return "\n".join(json.dumps(record, default=float) for record in records).encode()
        lines, output = self._lines(), io.StringIO()
        if generator.random() < 0.1:
            lines = [[*line, ""] for line in lines]
        if generator.random() < 0.2:
            lines = [["Warranty report"], [], *lines, ["Printed by the ERP"]]
        quoting = generator.choice([csv.QUOTE_MINIMAL, csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
        dialect = {"delimiter": generator.choice(";;,\t"), "lineterminator": generator.choice(["\n", "\r\n"])}
        csv.writer(output, quoting=quoting, **dialect).writerows(lines)
        text = output.getvalue()[: generator.choice([None] * 8 + [-1, -12])]
        content = text.encode(generator.choice(["utf-8", "utf-8-sig", "utf-16"]))
        return gzip.compress(content) if generator.random() < 0.1 else content

    def options(self):
        generator = self.generator
        chances = {
            "product": ("boiler", 0.3 if "product" in self.header else 0.9 if self.kind != "sale" else 1),
            "repeated_ids": (generator.choice(["last"] * 5 + ["sum"] * (self.kind == "claim")), 0.8),
            "decimal": ("comma" if self.mark == "," else "point", 0.5),
            "mapping": ("messy", 0.8 * ("State" in self.header)),
            "currency": ("EUR", 0.1 * (self.kind == "claim")),
            "dry_run": (True, 0.1),
            "type": (self.kind, 1),
        }
        return {name: value for name, (value, chance) in chances.items() if generator.random() < chance}


def _typed(cell):
    return Decimal(cell) if re.fullmatch(r"[1-9]\d{0,9}(\.\d\d?)?", cell) else cell


def write_mapping(folder):
    (folder / "messy.yaml").write_text(yaml.safe_dump(MAPPING))


def run(services, seed):
    """Everything that the run was told and left behind, but for its random ids."""
    generator, told, ids = random.Random(seed), [], []
    database, now = services.database, services.clock()
    for kind in ("sale", *generator.choices(["sale", "claim", "claim", "claim", "retirement", "usage"], k=2)):
        table = MessyTable(generator, kind)
        for _ in range(generator.choice([1, 1, 2])):
            held = (
                visible.Sight(Holding(("boiler",)), frozenset({"boiler"}))
                if generator.random() < 0.1
                else None
            )
            try:
                with visible.within(held):
                    imported = services.importer.run(
                        table.content(), import_options(table.options()), "messy"
                    )
                    told += [imported.receipt.model_dump_json(), list(imported.rejects().rows)]
                ids += filter(None, [imported.receipt.import_id])
            except WarrantyWatchError as error:
                told.append(str(error))
            with contextlib.suppress(WarrantyWatchError):
                match generator.randrange(14):
                    case 0:
                        erase(database, ErasureRequest(serial="SN0012"), now, "test")
                    case 1:
                        erase(database, ErasureRequest(attribute="dealer", value="Anna Berg"), now, "test")
                    case 2:
                        merge_product(database, "pump", "kettle", now, "test")
                    case 3 if ids:
                        undo_import(database, ids[-1], now, "test")
    with database.read() as connection:
        stored = {
            name: sorted(map(repr, connection.execute(select(rows))))
            for name, rows in metadata.tables.items()
        }
    return told, stored
