"""The physics of reading contacts by induction: the circuits, the signals in them, and a digitiser.

It may import wayside's file readers, and nothing of the plant or of the controller's blocks.
"""
