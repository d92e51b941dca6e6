"""PLCopen TC6 XML. `importer` turns LD and FBD into a ladder file, and `exporter` turns a Program into LD.

Both go through `statements`: one scan of a PLC, whose expressions are those of `logic`.
It may import `language`, `logic` and `files`.
"""
