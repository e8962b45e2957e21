"""What the fault drill sends. An event that was acknowledged is never sent again, so a loss would show."""

import csv
import io
import itertools
import json
import random
import time
from datetime import UTC, datetime, timedelta

import confluent_kafka
import httpx

PRODUCTS = ("boiler", "pump")
_PATIENCE_SECONDS = 600
_FILE_ROWS = 40


def script(channel, seed):
    """Sales, claims on both channels' serials, revisions and voids out of order, and a few bad events."""
    draw, today = random.Random(f"{channel}{seed}"), datetime.now(UTC).date()
    for number in itertools.count():
        base = {"source": channel, "product": PRODUCTS[number % 2], "id": str(number)}
        sold_on = str(today - timedelta(draw.randrange(200, 400)))
        yield base | {"type": "sale", "serial": f"{channel}{number}", "sold_on": sold_on, "revision": 1}
        if number % 20 == 0:
            yield base | {"type": "sale", "sold_on": sold_on, "quantity": 3, "revision": draw.choice([0, 2])}
        if number % 3 == 0:
            claim = base | {"type": "claim", "serial": f"{draw.choice(['http', 'kafka'])}{number}"}
            claim["claimed_on"] = str(today - timedelta(draw.randrange(1, 200)))
            for revision in draw.sample(range(3), draw.randint(1, 3)):
                cost = draw.randrange(100_000) / 100
                yield claim | {"revision": revision, "cost": cost, "voided": draw.random() < 0.1}
        if number % 500 == 0:
            yield base | {"type": "claim", "claimed_on": "someday"}


def files(number, draw):
    """The claims of a good file; and of a mistaken one, which replaces half of them and adds as many."""
    today = datetime.now(UTC).date()
    claims = [
        {
            "type": "claim",
            "source": "file",
            "id": f"{number}-{row}",
            "product": draw.choice(PRODUCTS),
            "serial": f"http{draw.randrange(2000)}",
            "claimed_on": str(today - timedelta(draw.randrange(1, 200))),
            "cost": draw.randrange(1, 1000),
            "revision": 1,
        }
        for row in range(_FILE_ROWS * 3 // 2)
    ]
    mistaken = [claim | {"revision": 2, "cost": 10 * claim["cost"]} for claim in claims[_FILE_ROWS // 2 :]]
    return claims[:_FILE_ROWS], mistaken


class Clients:
    """Clients of the replicas at `urls` and of one topic, which run until `done` is set."""

    def __init__(self, urls, broker, topic, seed, done):
        self.acknowledged = {"http": [], "kafka": [], "file": []}
        self.undone = 0
        self.pulses = []
        self.retries = 0
        self.urls, self._broker, self._topic, self._seed, self._done = urls, broker, topic, seed, done
        self._http = httpx.Client(timeout=25, trust_env=False)

    def call(self, method, path, body=None, replica=None, files=None):
        """Tries the replicas until one answers. Any failure but 503 with Retry-After is a fault."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while time.monotonic() < deadline:
            try:
                answer = self._http.request(
                    method, (replica or random.choice(self.urls)) + path, json=body, files=files
                )
            except httpx.TransportError:
                pass
            else:
                if answer.status_code != 503:
                    return answer.raise_for_status().json()
                assert "retry-after" in answer.headers
            self.retries += 1
            time.sleep(0.2)
        raise AssertionError(f"no replica answered {path}")

    def over_http(self):
        events, draw = script("http", self._seed), random.Random(self._seed)
        while not self._done.wait(0.1):
            batch = list(itertools.islice(events, draw.choice([2, 2, 40])))
            self.call("POST", "/v1/events", batch)
            self.acknowledged["http"] += batch

    def over_kafka(self):
        events, failures = script("kafka", self._seed), []
        options = {"enable.idempotence": True, "message.timeout.ms": 1000 * _PATIENCE_SECONDS, "log_level": 0}
        producer = confluent_kafka.Producer(self._broker.options(**options))
        while not self._done.wait(0.1):
            for event in itertools.islice(events, 15):
                producer.produce(
                    self._topic,
                    json.dumps(event),
                    on_delivery=lambda error, _, event=event: (
                        failures if error else self.acknowledged["kafka"]
                    ).append(event),
                )
            producer.poll(0)
        assert producer.flush(_PATIENCE_SECONDS) == 0 and not failures

    def _import(self, name, events):
        table = io.StringIO()
        writer = csv.DictWriter(
            table, [field for field in events[0] if field != "type"], extrasaction="ignore"
        )
        writer.writeheader()
        writer.writerows(events)
        receipt = self.call("POST", "/v1/imports?type=claim", files={"file": (name, table.getvalue())})
        assert not receipt["rejected_count"], receipt

    def undo_mistakes(self):
        """An import that was cut off and sent again has two entries, and takes two undos."""
        while standing := [
            entry["import_id"]
            for entry in self.call("GET", "/v1/imports?limit=50")["imports"]
            if entry["file"] == "mistaken.csv" and entry["state"] != "undone"
        ]:
            try:
                self.call("POST", f"/v1/imports/{standing[0]}/undo")
            except httpx.HTTPStatusError as error:
                if error.response.status_code != 409:  # Else it was undone, and only the answer was lost.
                    raise
            self.undone += 1

    def with_files(self):
        """Imports a good file and a mistaken one, lets a replica cache the mistake, and undoes it."""
        draw = random.Random(f"file{self._seed}")
        for number in itertools.count():
            good, mistaken = files(number, draw)
            self._import("good.csv", good)
            self.acknowledged["file"] += good
            self._import("mistaken.csv", mistaken)
            self.call("GET", f"/v1/products/{mistaken[0]['product']}/nevada")
            self._done.wait(draw.uniform(0, 4))
            self.undo_mistakes()
            if self._done.wait(2):
                break

    def _await_alert(self, product, state):
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while not self.call("GET", f"/v1/alerts?product={product}&kind=limit&state={state}")["alerts"]:
            assert time.monotonic() < deadline, f"the alert of {product} is not {state}"
            time.sleep(0.5)

    def with_alerts(self):
        """One product after another breaches its limit, and ends the breach."""
        limit = {"name": "any", "measure": "claims", "window": "cumulative", "max": 0}
        while not self._done.is_set():
            product = f"pulse-{len(self.pulses)}"
            self.pulses.append(product)
            self.call("PUT", f"/v1/products/{product}", {"warranty": {"months": 1}, "limits": [limit]})
            claim = {"type": "claim", "source": "pulse", "id": product, "product": product}
            claim["claimed_on"] = str(datetime.now(UTC).date())
            for revision, state in enumerate(("firing", "resolved")):
                event = claim | {"revision": revision, "voided": state == "resolved"}
                self.call("POST", "/v1/events", event)
                self.acknowledged["http"].append(event)
                self._await_alert(product, state)
