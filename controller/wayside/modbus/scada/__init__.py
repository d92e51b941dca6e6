"""The service behind a map's `scada` key."""
