"""The general Python blocks: tables, filters and tone detection. A plug-in."""
