"""Judges measure the plant from true positions, never from what the controller believes or commands.

They may import the plant, and nothing that knows the logic. A new judge is a class and a line in `panel`.
"""
