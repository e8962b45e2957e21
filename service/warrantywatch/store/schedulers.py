"""The replicas that run a scheduler, each for as long as it says that it is alive."""

from datetime import datetime

from sqlalchemy import delete, select, update

from warrantywatch.store.database import Connection, upsert
from warrantywatch.store.tables import schedule, schedulers


def report(connection: Connection, owner: str, now: datetime, until: datetime) -> list[str]:
    """Notes that this one is alive, forgets the dead, and gives the living."""
    own = upsert(connection, schedulers).values(owner=owner, alive_until=until)
    connection.execute(own.on_conflict_do_update(index_elements=["owner"], set_={"alive_until": until}))
    dead = select(schedulers.c.owner).where(schedulers.c.alive_until <= now).with_for_update(skip_locked=True)
    connection.execute(delete(schedulers).where(schedulers.c.owner.in_(dead)))
    return sorted(connection.scalars(select(schedulers.c.owner).where(schedulers.c.alive_until > now)))


def leave(connection: Connection, owner: str) -> None:
    """With its leases, of which a recompute that was cut short may have left one."""
    connection.execute(
        update(schedule).filter_by(lease_owner=owner).values(lease_owner=None, lease_until=None)
    )
    connection.execute(delete(schedulers).filter_by(owner=owner))
