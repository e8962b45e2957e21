"""What all commands share."""

import getpass
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import typer
from rich.console import Console

from warrantywatch.domain.errors import BadInputError
from warrantywatch.settings import load_settings as load_settings

if TYPE_CHECKING:
    from warrantywatch.services import Services

# Users' text is never read as markup.
console = Console(markup=False, highlight=False, emoji=False)
errors = Console(stderr=True, markup=False, highlight=False, emoji=False)


def parse_date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f"{text!r} is not a date; write it as 2025-03-04") from None


def local_actor() -> str:
    """Who is recorded as having run a command."""
    try:
        return f"{getpass.getuser()} (command line)"
    except (KeyError, OSError):  # A container's user may have no name.
        return "command line"


@contextmanager
def open_services(**overrides: Any) -> Iterator["Services"]:
    from warrantywatch.app import build_services

    services = build_services(load_settings(**overrides))
    try:
        yield services
    finally:
        services.database.close()


def record_command(services: "Services", action: str, target: str | None = None, **after: object) -> None:
    """An entry in the audit log, for a command whose work has no actor of its own."""
    from warrantywatch.store import audit

    now, actor = services.clock(), local_actor()
    services.database.transact(lambda each: audit.record(each, now, actor, action, None, target, after=after))


def write_file(option: str, path: Path, content: bytes | Iterable[bytes]) -> None:
    try:
        with path.open("wb") as file:
            file.writelines([content] if isinstance(content, bytes) else content)
    except OSError as error:
        raise BadInputError(option, f"{path} cannot be written ({error.strerror}); choose another") from None
