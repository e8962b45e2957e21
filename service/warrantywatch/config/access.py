"""Who may reach the service."""

from warrantywatch.config.base import SettingsGroup


class AccessSettings(SettingsGroup):
    allow_unauthenticated: bool = False
