"""All of Modbus: points, codecs, request plans, profiles, the client and the SCADA server. A plug-in."""
