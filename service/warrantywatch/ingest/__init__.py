"""From bytes to events, and the one write path."""
