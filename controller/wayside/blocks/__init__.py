"""The general Python blocks: tables, filters and tone detection.

They are plug-ins, and import nothing of wayside but `wayside.plugin`.
"""
