"""Balise telegrams: a file of fields, packed to user bits. Imports `files` and the map's codes."""
