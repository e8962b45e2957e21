"""Kafka and the event route."""

from warrantywatch.config.base import CommaList, SettingsGroup


class StreamSettings(SettingsGroup):
    kafka_bootstrap_servers: str | None = None
    kafka_topics: CommaList = ("warranty.sales", "warranty.claims")
