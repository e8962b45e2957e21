"""Where alerts go."""

from warrantywatch.config.base import SettingsGroup


class DeliverySettings(SettingsGroup):
    public_url: str = "http://127.0.0.1:8000"
    kafka_alerts_topic: str = "warranty.alerts"
