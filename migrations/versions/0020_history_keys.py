"""The history's ids get the events' collation. With another, PostgreSQL cannot join the two by the index."""

from alembic import op

revision = "0020"
down_revision = "0019"


def upgrade() -> None:
    if op.get_bind().dialect.name == "postgresql":
        op.execute(
            'ALTER TABLE event_versions ALTER id TYPE text COLLATE "C", ALTER source TYPE text COLLATE "C"'
        )
        op.execute("ANALYZE event_versions")
