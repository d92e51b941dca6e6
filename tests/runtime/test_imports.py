import os
import subprocess
import sys

# What a site with Modbus devices, SCADA and MQTT brings into the scan process.
USED = ("runtime.run", "modbus.driver", "modbus.client.connection", "modbus.scada.settings", "mqtt.service")
NOT_NEEDED = {"sqlite3", "aiomqtt", "paho", "google.protobuf", "bs4", "numpy"} | {
    f"wayside.{name}" for name in ("record", "services", "language", "site.reader")
}


def test_the_scan_process_imports_no_compiler_no_store_and_no_service_library():
    code = f"import sys, wayside.runtime.lean, wayside.{', wayside.'.join(USED)}; print(*sys.modules)"
    # Under `make coverage` the child would load coverage, which imports sqlite3.
    env = {name: value for name, value in os.environ.items() if not name.startswith("COVERAGE_")}
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True, env=env).split())
    assert "wayside.runtime.services_link" in loaded
    assert not loaded & NOT_NEEDED
