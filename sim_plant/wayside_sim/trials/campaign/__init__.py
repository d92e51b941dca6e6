"""Campaigns: many runs of one scenario, each sampled by its seed, played in parallel and summarised."""
