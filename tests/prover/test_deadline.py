import pytest

from wayside.prover.deadline import Deadline


@pytest.mark.parametrize(
    ("limits", "left_s"), [({}, 10), ({"max_s": 4}, 4), ({"min_s": 15}, 15), ({"max_s": 12, "min_s": 2}, 10)]
)
def test_a_share_is_a_fraction_of_the_time_left_by_the_same_clock(limits, left_s):
    now = [100]
    deadline = Deadline.after(60, lambda: now[0])
    now[0] += 20
    share = deadline.share(0.25, **limits)
    assert (share.left_s, share.passed) == (left_s, False)
    now[0] += left_s
    assert share.passed and not deadline.passed
