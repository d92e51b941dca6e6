"""Reports to an MQTT broker. Of the core it imports only `wayside.plugin` and `wayside.files`.

Only `client` and `sparkplug` need the extra `mqtt`.
"""
