"""The outbox as Prometheus sees it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import datetime

from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
from prometheus_client.registry import Collector

from warrantywatch.domain.alerts import Progress


class OutboxMetrics(Collector):
    """Serves the last reading, so a scrape costs no query. Ages keep growing if readings stop."""

    def __init__(self, destinations: Iterable[str], clock: Callable[[], datetime]) -> None:
        self.progress: Sequence[Progress] = ()
        self.attempts = Counter(
            {(name, result): 0 for name in destinations for result in ("delivered", "failed")}
        )
        self._clock = clock

    def _age_seconds(self, row: Progress) -> float:
        return max((self._clock() - row.oldest_queued_at).total_seconds(), 0) if row.oldest_queued_at else 0

    def collect(self) -> Iterator[Metric]:
        gauges: list[tuple[str, str, Callable[[Progress], float]]] = [
            ("outbox_pending", "Notifications that wait for the destination.", lambda row: row.pending),
            ("outbox_oldest_age_seconds", "How long the oldest of them has waited.", self._age_seconds),
            (
                "destination_up",
                "0 if the last attempt failed or it is disabled.",
                lambda row: row.failures == 0,
            ),
        ]
        for name, description, value in gauges:
            gauge = GaugeMetricFamily(f"warranty_{name}", description, labels=["destination"])
            for row in self.progress:
                gauge.add_metric([row.name], value(row))
            yield gauge
        deliveries = CounterMetricFamily(
            "warranty_deliveries", "This replica's attempts, by result.", labels=["destination", "result"]
        )
        for labels, count in self.attempts.items():
            deliveries.add_metric(labels, count)
        yield deliveries
