import socket
from contextlib import ExitStack

from tests.bench import free_port
from wayside_sim.trials.live import claim_port


def test_a_port_on_which_no_controller_listens_yet_goes_to_one_trial_only():
    with ExitStack() as first, ExitStack() as second:
        port = claim_port(free_port(), first)
        assert claim_port(port, second) != port
        with socket.create_server(("127.0.0.1", port)):
            first.close()
            assert claim_port(port, second) != port
        assert claim_port(port, second) == port
