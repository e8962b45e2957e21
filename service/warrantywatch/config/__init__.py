"""Groups of settings, which `warrantywatch.settings` joins."""
