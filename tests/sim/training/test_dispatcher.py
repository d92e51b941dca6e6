"""Where a train is put, and when, on plans that no shipped site has."""

import pytest

from tests.bench import wayside
from tests.sim.training.desk import Desk
from tests.sim.training.test_saved_run import replayed, traced

pytestmark = pytest.mark.long

# S2 stands at the very start of its track, which is written backward.
OVAL = """format: 2
practice: {overlap: 0m, speed: 40km/h}
tracks:
  a: {from: x, to: y, length: 400m}
  b: {from: y, to: z, length: 400m}
  c: {from: x, to: z, length: 400m}
equipment:
  - {zone: AT, covers: a 0m to 400m}
  - {zone: BT, covers: b 0m to 400m}
  - {zone: CT, covers: c 0m to 400m}
  - {signal: S1, at: a 400m, toward: y}
  - {signal: S2, at: c 400m, toward: x}
  - {signal: S3, at: c 0m, toward: x}
"""


def test_with_no_edge_a_train_is_put_at_a_signal_and_waits_there_for_its_route(write, tmp_path):
    assert wayside("design", write("oval.yaml", OVAL), tmp_path / "site").returncode == 0
    desk = Desk(tmp_path / "site/scenarios/sweep.yaml", tmp_path)
    trace = traced(desk.run)
    assert desk.ask("plan")["journeys"] == ["at S1", "at S2", "at S3"]
    desk.send("at S2")
    desk.until(lambda: "T1 waits at S2" in desk.news)
    assert [zone for zone in ("AT", "BT", "CT") if desk.plant.find(zone).occupied] == ["BT"]
    desk.order(request={"S2_S3_REQ": True})
    desk.until(lambda: "T1 waits at S3" in desk.news)
    desk.send("at S1")
    desk.until(lambda: "T2 waits at S1" in desk.news)
    assert desk.objections == [] and replayed(desk, trace).passed
