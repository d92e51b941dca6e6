"""The physics of reading contacts by induction: the circuits, the signals in them, and a digitiser."""
