"""The OPC UA server's own process. It knows the controller only by the bridge's messages.

asyncua gives the encoding, the secure channel and the standard nodes. Its server trusts its clients, so the
classes here let through only what `requests` lists, and keep each session apart from the others.
"""
