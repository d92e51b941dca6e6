"""Diagnostics of the `mqtt` key."""

from wayside.files.diagnostics import Code

BARE_PASSWORD = Code("M120", "A password would cross the network unencrypted.", "Add 'tls: true'.", "warning")
