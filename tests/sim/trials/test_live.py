import asyncio
import errno
import socket
from contextlib import ExitStack
from types import SimpleNamespace

import pytest

from tests.bench import free_port
from wayside.runtime.state_folder import control_address
from wayside_sim.trials.live import claim_port
from wayside_sim.trials.runner import StepFailed
from wayside_sim.trials.scada_master import wait_for_server, write_point


def test_a_port_on_which_no_controller_listens_yet_goes_to_one_trial_only():
    with ExitStack() as first, ExitStack() as second:
        port = claim_port(free_port(), first)
        assert claim_port(port, second) != port
        with socket.create_server(("127.0.0.1", port)):
            first.close()
            assert claim_port(port, second) != port
        assert claim_port(port, second) == port


def test_a_claimed_port_is_kept_from_other_sockets_and_lets_no_master_in():
    with ExitStack() as claims, socket.socket() as other:
        address = "127.0.0.1", claim_port(0, claims)
        with pytest.raises(OSError, match="in use"):
            other.bind(address)
        assert other.connect_ex(address) == errno.ECONNREFUSED


async def test_nothing_is_written_to_a_server_that_is_not_the_trials_own_controller(tmp_path):
    async def status(reader, writer):
        await reader.readline()
        writer.write(b'{"listening": {}}\n')
        writer.close()

    with socket.create_server(("127.0.0.1", 0)) as stranger, control_address(tmp_path) as address:
        stranger.setblocking(False)
        scada = SimpleNamespace(listen=stranger.getsockname())
        async with await asyncio.start_unix_server(status, address):
            with pytest.raises(StepFailed, match="START was not written"):
                await write_point(tmp_path, scada, SimpleNamespace(name="START"), True)
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(wait_for_server(tmp_path), 0.1)
        with pytest.raises(BlockingIOError):
            stranger.accept()
