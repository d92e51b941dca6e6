"""The second process of `wayside run`: the SCADA server, and all else that must never delay a scan.

It may import `runtime` and what lies below. The `modbus_*` modules import nothing of the logic, because the
simulated plant is served with them too; so this file imports nothing.
"""
