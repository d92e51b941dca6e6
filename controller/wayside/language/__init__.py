"""Ladder text to a checked Program. Imports only `files`."""
