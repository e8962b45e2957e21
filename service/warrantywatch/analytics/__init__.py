"""Statistics on arrays. No I/O and no clock."""
