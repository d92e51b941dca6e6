"""Runs logic alone, with no field: stimulus files in, CSV and waveforms out.

It may import `engine`, `logic` and `files`.
"""
