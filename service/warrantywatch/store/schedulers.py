"""The replicas that run a scheduler, each for as long as it says that it is alive."""

from datetime import datetime

from sqlalchemy import delete, select

from warrantywatch.store.database import Connection, upsert
from warrantywatch.store.tables import schedulers


def report(connection: Connection, owner: str, now: datetime, until: datetime) -> list[str]:
    """Notes that this one is alive, forgets the dead, and gives the living."""
    own = upsert(connection, schedulers).values(owner=owner, alive_until=until)
    connection.execute(own.on_conflict_do_update(index_elements=["owner"], set_={"alive_until": until}))
    dead = select(schedulers.c.owner).where(schedulers.c.alive_until <= now).with_for_update(skip_locked=True)
    connection.execute(delete(schedulers).where(schedulers.c.owner.in_(dead)))
    return sorted(connection.scalars(select(schedulers.c.owner).where(schedulers.c.alive_until > now)))


def leave(connection: Connection, owner: str) -> None:
    connection.execute(delete(schedulers).filter_by(owner=owner))
