"""Two replicas on real Kafka and PostgreSQL, under traffic and faults in random order."""

import base64
import contextlib
import json
import random
import signal
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import psycopg

from harness.faults import audit
from harness.faults.traffic import Clients
from harness.machine import wait_until
from harness.servers.kafka import Broker
from harness.servers.postgres import Postgres
from harness.servers.receiver import Receiver
from harness.servers.service import Service

FAULTS = (
    "kill_replica",
    "stall_replica",
    "crash_broker",
    "crash_database",
    "rebalance",
    "hang_webhook",
    "fail_webhook",
)

_LEASE_SECONDS = 4
_GROUP = "drill"
_UNSETTLED = """SELECT (SELECT count(*) FROM outbox) + count(*)
FROM products LEFT JOIN schedule USING (product)
WHERE products.data_version <> coalesce(schedule.data_version, 0)"""


class Drill:
    def __init__(self, stack, folder, seed):
        self.random = random.Random(seed)
        self.database = stack.enter_context(Postgres(durable=True))
        self.broker = stack.enter_context(Broker(folder / "kafka"))
        self.webhook = stack.enter_context(Receiver())
        self.url, self.topic, self.alerts = (
            self.database.new_database(),
            self.broker.topic(4),
            self.broker.topic(),
        )
        self._settings = {
            "kafka_bootstrap_servers": self.broker.bootstrap_servers,
            "kafka_topics": self.topic,
            "kafka_alerts_topic": self.alerts,
            "kafka_group_id": _GROUP,
            "webhook_urls": self.webhook.url,
            "webhook_secrets": "whsec_" + base64.b64encode(bytes(32)).decode(),
            "delivery_timeout_seconds": 3,
            "lease_seconds": _LEASE_SECONDS,
        }
        self.replicas = [
            stack.enter_context(Service(self.url, **self._settings).start(None)) for _ in range(2)
        ]
        self.recover()

    def recover(self):
        for replica in self.replicas:
            wait_until(lambda replica=replica: replica.answers("/readyz"), 300, "a replica to be ready")

    def _pause(self):
        time.sleep(self.random.uniform(0.5, 5))

    def kill_replica(self):
        replica = self.random.choice(self.replicas)
        replica.kill()
        self._pause()
        replica.start(None)

    def stall_replica(self):
        process = self.random.choice(self.replicas).process
        process.send_signal(signal.SIGSTOP)
        time.sleep(_LEASE_SECONDS + self.random.uniform(1, 10))
        process.send_signal(signal.SIGCONT)

    def crash_broker(self):
        self.broker.restart()

    def crash_database(self):
        self.database.stop(crash=True)
        self._pause()
        self.database.start()

    def rebalance(self):
        """A process with the consumer's role alone joins the group, and leaves it."""
        with Service(self.url, command=("serve", "--roles", "consumer"), **self._settings):
            self._pause()

    def hang_webhook(self):
        self.webhook.awake.clear()
        time.sleep(5)
        self.webhook.awake.set()

    def fail_webhook(self):
        self.webhook.answers.extend([(500, {}), (503, {"Retry-After": "1"})])
        self._pause()

    def _settled(self):
        with psycopg.connect(self.url) as connection:
            return not connection.execute(_UNSETTLED).fetchone()[0]

    def settle(self, produced):
        self.recover()
        wait_until(lambda: self.broker.committed(_GROUP, self.topic) >= produced, 300, "the topic to be read")
        wait_until(self._settled, 300, "results and deliveries")


def run(folder, faults, seed, say=print):
    """Raises if anything was lost or doubled, and gives the run's counts."""
    done, struck = threading.Event(), Counter()
    with contextlib.ExitStack() as stack, ThreadPoolExecutor(4) as threads:
        drill = Drill(stack, folder, seed)
        clients = Clients([replica.url for replica in drill.replicas], drill.broker, drill.topic, seed, done)
        work = (clients.over_http, clients.over_kafka, clients.with_files, clients.with_alerts)
        jobs = [threads.submit(job) for job in work]
        try:
            order = [
                name
                for _ in range(0, faults, len(FAULTS))
                for name in drill.random.sample(FAULTS, len(FAULTS))
            ]
            for number, name in enumerate(order[:faults], 1):
                say(f"fault {number}: {name}")
                getattr(drill, name)()
                struck[name] += 1
                if drill.random.random() < 0.5:  # Otherwise the next fault strikes during the recovery.
                    drill.recover()
                if any(job.done() for job in jobs):
                    break
        finally:
            done.set()
        for job in jobs:
            job.result()
        drill.recover()
        clients.undo_mistakes()  # A stalled replica may have begun an import after its client had left.
        drill.settle(len(clients.acknowledged["kafka"]))

        events = [event for channel in clients.acknowledged.values() for event in channel]
        hooks = [
            json.dumps(request.json["data"]) for request in drill.webhook.requests if request.status < 300
        ]
        on_topic = [message.value() for message in drill.broker.read(drill.alerts, 10**6, seconds=3)]
        faults_of_ours = [e for replica in drill.replicas for e in replica.logs() if "exception" in e]
        assert not faults_of_ours, faults_of_ours[0]
        return {
            "faults": dict(struck),
            "HTTP retries": clients.retries,
            "imports undone": clients.undone,
            "events stored once": audit.stored_once(drill.url, events),
            "answers equal to an undisturbed run's": audit.same_figures(clients, events, folder),
            "alert changes at the webhook": audit.delivered_under_one_id(drill.url, clients.pulses, hooks),
            "alert changes on Kafka": audit.delivered_under_one_id(drill.url, clients.pulses, on_topic),
            "deliveries, with repeats": len(hooks) + len(on_topic),
        }
