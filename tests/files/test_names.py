import pytest

from wayside.files.names import block_of, is_status, name_parts, own_name, split_names


@pytest.mark.parametrize(("name", "block", "own"), [("XR", "", "XR"), ("A.B.OUT", "A.B", "OUT")])
def test_a_name_is_its_blocks_and_its_own_name(name, block, own):
    assert (block_of(name), own_name(name)) == (block, own)
    assert ".".join(name_parts(name)) == name and name_parts(name)[-1] == own


def test_only_what_is_within_sys_is_a_status():
    names = ["SYS.FAULT", "sys.hut.healthy", "SYS", "SYSTEM.ON", "A.SYS.FAULT"]
    assert [name for name in names if is_status(name)] == names[:2]


def test_a_list_keeps_a_missing_name_so_that_it_can_be_reported():
    assert split_names("A, B ,,C", " D") == ["A", "B", "", "C", "D"]
