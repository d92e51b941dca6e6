"""The checks around pymodbus's framers."""

import pytest

from wayside.modbus.framing import first_rtu_frame, first_tcp_frame, rtu_frame, tcp_frame

READ = bytes.fromhex("03 0000 0001")


@pytest.mark.parametrize("following", range(9))
def test_a_frame_leaves_the_start_of_the_next_alone(following):
    tcp, rtu = tcp_frame(b"\7", 1, 2), rtu_frame(READ, 1)
    assert first_tcp_frame(tcp + tcp[:following]) == (8, 1, 2, b"\7")
    assert first_rtu_frame(rtu + rtu[:following], is_request=True) == (8, 1, 0, READ)


@pytest.mark.parametrize("is_request", [True, False])
@pytest.mark.parametrize("junk", [b"\1\x41", b"\1\x80", b"\1\3\0\0\0\1\0\0"])
def test_no_rtu_frame_is_picked_out_of_junk(junk, is_request):
    data = junk + rtu_frame(bytes.fromhex("06 0001 0003"), 1)
    frame = first_rtu_frame(data, is_request=is_request)
    assert (frame.size, frame.pdu) == (len(data), b"")


def test_an_rtu_request_of_an_unknown_function_is_passed_on_to_be_refused():
    assert first_rtu_frame(rtu_frame(b"\x41\0", 1), is_request=True).pdu == b"\x41\0"
