"""Reports to an MQTT broker. Only `client` and `sparkplug` need the extra `mqtt`."""

ALARM = "SYS.MQTT"
