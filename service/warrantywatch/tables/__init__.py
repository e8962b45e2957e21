"""Reading and writing tables as people and their programs keep them. Knows nothing of events."""
