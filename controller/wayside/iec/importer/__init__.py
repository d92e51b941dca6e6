"""XML to a ladder file: `document`, `project` and `diagram` read, `order` and `solver` run one scan
symbolically, `tidying` joins what was recorded, and `ladder_text` and `map_text` write it."""
