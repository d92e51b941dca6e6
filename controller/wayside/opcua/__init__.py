"""Serves the SCADA points over OPC UA. Of the core it imports only `wayside.plugin` and `wayside.files`.

`bridge` runs among the services. It starts `server` as a process of its own, since asyncua takes seconds to
load and a request can keep it busy as long. `certificates` and `server` need the extra `opcua`.
"""
