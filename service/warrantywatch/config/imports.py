"""Files and mappings."""

from pathlib import Path

from warrantywatch.config.base import SettingsGroup


class ImportSettings(SettingsGroup):
    mappings_dir: Path | None = None
