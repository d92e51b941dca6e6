"""The `wayside` command: thin commands over the other packages, and the only importer of wayside_sim."""
