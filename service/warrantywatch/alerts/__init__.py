"""The life cycle of alerts, and their delivery from the outbox."""
