"""What each part of a process says about its own readiness."""

import logging

log = logging.getLogger(__name__)


class Health:
    def __init__(self) -> None:
        self._parts: dict[str, str | None] = {}

    def report(self, part: str, problem: str | None) -> None:
        """Records why a part cannot work, or None once it can."""
        if problem != self._parts.get(part):
            if problem:
                log.warning("%s is not ready: %s", part, problem)
            else:
                log.info("%s is ready", part)
        self._parts[part] = problem

    def parts(self) -> dict[str, str | None]:
        return dict(self._parts)
