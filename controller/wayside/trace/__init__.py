"""Logic alone, with no field: stimulus files, their playing, and what is written of it. Imports `engine`."""
