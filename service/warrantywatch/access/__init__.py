"""Keys, sessions, and the rules on who may do what."""
