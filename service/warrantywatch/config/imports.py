"""Files and mappings."""

from pathlib import Path

from pydantic import Field

from warrantywatch.config.base import SettingsGroup

DEFAULT_MAX_UPLOAD_BYTES = 512 * 1024**2


class ImportSettings(SettingsGroup):
    mappings_dir: Path | None = Field(None, description="A folder of named mappings, each as NAME.yaml.")
    max_upload_bytes: int = Field(
        DEFAULT_MAX_UPLOAD_BYTES, gt=0, description="The largest file that POST /v1/imports takes."
    )
