"""Backup and restore: a site's files and state as one archive. See docs/recovery.md."""
