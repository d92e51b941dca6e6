import pytest

from tests.live import Device, Running
from tests.mqtt.small_site import LADDER, MAP


@pytest.fixture
def device():
    device = Device()
    yield device
    device.close()


@pytest.fixture
def start(write, tmp_path, device):
    def start(more, every="20ms", **options):
        io_map = MAP.format(port=device.port, every=every, more=more)
        files = write("ladder.yaml", LADDER), write("map.yaml", io_map)
        return Running(tmp_path, *files, **options)

    return start
