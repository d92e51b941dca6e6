"""Spreads the work of a campaign or a sweep over this machine's cores, or over a cluster."""
