"""The second process of `wayside run`: commands, the recorder, the panel and the plug-in services.

All that must never delay a scan lives here. It may import `runtime` and what lies below.
"""
