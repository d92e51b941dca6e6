"""PLCopen TC6 XML. `inward` turns LD and FBD into a ladder file, and `outward` turns a Program into LD.

Both go through `terms`: statements over variables, in the order of one scan.
It may import `language` and `files`.
"""
