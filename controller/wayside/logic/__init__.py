"""What a ladder means: the Program, its expressions, steps and checksum. Imports `files`."""
