"""Random changes to two small products, by the ways that users have."""

import random
from dataclasses import fields
from datetime import timedelta

from harness.routes import ok
from harness.support import write
from tests.corrections.rig import send, table, undo
from warrantywatch.analytics.arrays import Labels

PRODUCTS = ("boiler", "pump")


def plain(facts):
    """Everything in the facts as lists. Serials count by their text, and all other labels by their codes."""

    def values(name, column):
        if isinstance(column, dict):
            return {key: values(key, labels) for key, labels in column.items()}
        if isinstance(column, Labels):
            return column.tolist() if name == "serial" else (column.names, column.codes.tolist())
        return list(map(repr, column.tolist()))  # NaN equals nothing.

    tables = {name: getattr(facts, name) for name in ("units", "claims", "readings")}
    return {
        (name, item.name): values(item.name, getattr(rows, item.name))
        for name, rows in tables.items()
        for item in fields(rows)
    } | {"awaiting": facts.awaiting_sale, "oddities": dict(facts.oddities), "definition": facts.definition}


class Mischief:
    """Ids and serials come from small pools, so that records often revise, void, move and name each other."""

    def __init__(self, services, client, clock, seed):
        self.services, self.client, self.clock = services, client, clock
        self.random = random.Random(seed)
        self.imports = []

    def _day(self, most=200):
        return str(self.clock().date() - timedelta(days=self.random.randrange(-3, most)))

    def _serial(self):
        pick = self.random.choice
        return pick(["SN{}", "SN{}", "SN{}", "sn{}", "00SN{}", "é{}" + pick(["", "x" * 60])]).format(
            pick(range(14))
        )

    def event(self, kind):
        pick, chance = self.random.choice, self.random.random
        labels = {
            "batch": pick(["B1", "B2", "b2", f"B{pick(range(30))}"]),
            "attributes": {"plant": pick(["north", "North", "south", 7]), "line": pick("ab")},
        }
        day = self._day(100)
        own = {
            "sale": {pick(["sold_on", "sold_on", "shipped_on"]): self._day()},
            "claim": {"claimed_on": pick([day, f"{day}T23:30:00Z"])},
            "retirement": {"retired_on": day, "serial": self._serial()},
            "usage": {"read_on": day, "usage": pick(range(900)), "serial": self._serial()},
        }[kind]
        optional = {"source": "crm", "revision": pick(range(4))}
        if kind == "sale":
            optional |= labels | {"quantity": pick([1, 2, 40, -1]), "produced_on": "2025-10-01"}
        if kind == "claim":
            optional |= labels | {
                "reported_on": str(self.clock().date() + timedelta(days=pick([4, 5]))),
                "sale_id": f"sale{pick(range(25))}",
                "sold_on": "2026-01-05",
                "cost": pick([10, 10, 99.5, -5]),
                "currency": pick(["EUR", "USD", "CHF"]),
                "part": pick(["fan", "Fan", "seal", f"part{pick(range(20))}"]),
                "status": pick(["approved", "rejected"]),
                "usage": pick(range(900)),
            }
        own |= {name: value for name, value in optional.items() if chance() < 0.4}
        if kind in ("sale", "claim") and chance() < 0.6 and own.get("quantity", 1) <= 1:
            own["serial"] = self._serial()
        product = pick([*["boiler"] * 4, "pump"])
        return {"type": kind, "id": f"{kind}{pick(range(25))}", "product": product, **own}

    def events(self, count=None):
        kinds = self.random.choices(
            ["sale", "claim", "retirement", "usage"],
            [5, 6, 1, 1],
            k=count or self.random.choice([1, 1, 3, 12]),
        )
        write(self.services, list(map(self.event, kinds)))

    def void(self):
        event = self.event(self.random.choice(["sale", "claim", "claim", "retirement", "usage"]))
        names = ("type", "id", "source", "revision", self.random.choice(["product", None]))
        write(self.services, [{name: event[name] for name in names if name in event} | {"voided": True}])

    def file(self):
        kind = self.random.choice(["sale", "claim"])
        day = "sold_on" if kind == "sale" else "claimed_on"
        rows = [{"id": self.event(kind)["id"], day: self._day(), "serial": self._serial()} for _ in range(4)]
        self.imports.append(send(self.client, table(rows), kind, self.random.choice(PRODUCTS)))

    def undo(self):
        if (
            self.imports
            and (receipt := self.imports.pop(self.random.randrange(len(self.imports))))["import_id"]
        ):
            undo(self.client, receipt)

    def erase(self):
        wanted = self.random.choice([{"serial": self._serial()}, {"attribute": "plant", "value": "south"}])
        ok(self.client.post("/v1/erasures", json=wanted))

    def classify(self):
        path = f"/v1/products/boiler/claims/claim{self.random.randrange(25)}/classification?source=crm"
        self.client.put(path, json={"cause": self.random.choice(["wear", "misuse", None])})

    def define(self, product=None):
        optional = {
            "timezone": "Asia/Tokyo",
            "watch": {"attributes": ["plant"]},
            "part_aliases": {"fan": "vent"},
            "exchange_rates": {"USD": "0.9"},
            "sales_delay_days": 10,
            "limits": [{"name": "budget", "measure": "claims", "window": "cumulative", "max": 8}],
        }
        body = {name: value for name, value in optional.items() if self.random.random() < 0.3}
        body |= {"currency": "EUR", "warranty": {"months": self.random.choice([2, 24])}}
        assert self.client.put(
            f"/v1/products/{product or self.random.choice(PRODUCTS)}", json=body
        ).is_success

    def remove(self):
        """One product is deleted or merged, and a namesake begins."""
        if self.random.random() < 0.5:
            ok(self.client.delete("/v1/products/pump"))
        else:
            self.client.post("/v1/products/pump/merge", json={"into": "boiler"})
        self.define("pump")

    def new_day(self):
        self.clock.advance(days=self.random.choice([1, 1, 8]))

    def any(self):
        weights = {"events": 24, "void": 5, "file": 3, "classify": 4, "new_day": 3, "define": 2, "undo": 2}
        weights |= {"erase": 0.5, "remove": 0.5}
        getattr(self, self.random.choices(list(weights), list(weights.values()))[0])()
