"""Balise telegrams: a file of fields, packed to user bits."""
