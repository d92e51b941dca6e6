"""PLCopen XML to a ladder file.

`document`, `project` and `diagram` read the file, `order` and `solver` run one scan symbolically, `merging`
shortens its statements, and `ladder_text` and `map_text` write the result.
"""
