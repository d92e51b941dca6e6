import os
import subprocess
import sys

# What a site with Modbus devices, SCADA and MQTT brings into the scan process.
USED = ("runtime.run", "modbus.driver", "modbus.client.connection", "modbus.scada.settings", "mqtt.service")
USED += ("link.driver", "link.udp")  # and one with a link
USED += ("opcua.service",)
NOT_NEEDED = {"sqlite3", "aiomqtt", "paho", "google.protobuf", "bs4", "yaml", "numpy", "zoneinfo", "lark"} | {
    f"wayside.{name}" for name in ("record", "services", "language", "site.reader")
}


def loaded_by(modules):
    code = f"import sys, wayside.runtime.lean, wayside.{', wayside.'.join(modules)}; print(*sys.modules)"
    # Under `make coverage` the child would load coverage, which imports sqlite3.
    env = {name: value for name, value in os.environ.items() if not name.startswith("COVERAGE_")}
    return set(subprocess.check_output([sys.executable, "-c", code], text=True, env=env).split())


def test_the_scan_process_imports_no_compiler_no_store_and_no_service_library():
    loaded = loaded_by(USED)
    assert "wayside.runtime.services_link" in loaded
    assert not loaded & (NOT_NEEDED | {"asyncua", "cryptography"})


def test_the_services_process_imports_no_compiler_and_no_controller():
    loaded = loaded_by(("services.process", "modbus.scada.service", "opcua.bridge"))
    assert "wayside.record.store" in loaded and "asyncua" not in loaded
    assert not loaded & {"wayside.language.load", "wayside.control.controller", "importlib.metadata", "yaml"}
