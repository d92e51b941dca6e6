"""The scan process of `wayside run`: deadlines, field links, retained values, the channel to the services.

It may import `control` and what lies below. Nothing here waits for a disk, a log reader or the other process
while a scan is due.
"""
