"""Random orders, trains and faults. Each scan's marks are held against the controller's own signals."""

import random
import re
from contextlib import suppress

import pytest

from tests.rail.signaller.box import Box, shipped, two_boxes
from wayside.control.status import of_device
from wayside.plugin import Declined
from wayside.rail.signaller.board import Board
from wayside_sim.plant.equipment.gates import ArmsPlan
from wayside_sim.plant.equipment.signal import SignalPlan
from wayside_sim.plant.equipment.switch_machine import SwitchMachinePlan
from wayside_sim.plant.equipment.track_circuit import TrackCircuitPlan

PROCEED = ("caution", "advance", "clear", "call_on", "shunt")
VAGUE = "that it needs|out of use|did not take|as spent|logic holds"


class Judge:
    """It reads the controller, and nothing of the panel but what a browser is sent."""

    def __init__(self, box):
        self.box, self.seen, box.watch = box, set(), self.judge
        devices = box.site.devices.items()
        self.device = {each.name: name for name, one in devices for each in (*one.inputs, *one.outputs)}
        self.sections = {
            zone: [f"{each}_{zone}" for each in box.box.board.site.routes] for zone in box.inputs
        }

    def up(self, name):
        return self.box.site.program.signal(name) is not None and self.box[name]

    def is_surely(self, wire, level):
        """A terminal has that level, on a sound device, with no force."""
        name, box = wire.spelled, self.box
        forced = {each.name for each in box.rig.controller.forces.listed}
        if name not in self.device or name in forced:
            return False
        return box[of_device(self.device[name], "HEALTHY")] and box[name] == level

    def judge(self):
        board = self.box.box.board
        if board.is_live:
            shown = board.since(0)
            for form in self.box.railway.layout.equipment:
                mark = shown["things"].get(form.name, {})
                assert self.is_true(form, mark.get("state"), mark), (form.name, mark)
                self.seen.add(mark.get("state") or mark.get("cause"))
            for name, wired in board.site.routes.items():
                self.judge_row(wired, shown["routes"].get(name, {}), shown["things"])

    def is_true(self, form, state, mark):
        surely = self.is_surely
        match form:
            case TrackCircuitPlan():
                held = self.up(f"{form.name}_SEQUENCE.HELD") or self.up(f"{form.name}_DISTURBED")
                is_locked = bool(mark.get("route")) == any(map(self.up, self.sections.get(form.name, ())))
                return is_locked and (state != "clear" or (surely(form.signal, True) and not held))
            case SwitchMachinePlan() if state in ("normal", "reverse"):
                is_normal = state == "normal"
                return surely(form.lies_normal, is_normal) and surely(form.lies_reverse, not is_normal)
            case SignalPlan() if state in PROCEED:
                output = form.to_call_on if state == "call_on" else form.control
                return surely(output, True) and (not form.lit or surely(form.lit, True))
            case SignalPlan() if state == "stop":
                return all(surely(each, False) for each in (form.control, form.to_call_on) if each)
            case ArmsPlan() if state == "down":
                return surely(form.down, True)
        return True

    def judge_row(self, wired, row, things):
        says, name = row.get("says", ""), wired.name
        if "has cleared" in says:
            assert things[wired.route.entry].get("state") in PROCEED, (name, row)
        if says.startswith("Set"):
            assert self.up(f"{name}.SET") and self.up(f"{name}.LOCKED") == ("and locked" in says), (name, row)
        if self.up(f"{name}.SET") or any(self.up(f"{name}_{zone}") for zone in wired.route.zones):
            assert row.get("state") not in (None, "refused"), name

    def judge_answer(self, do, on, says, before):
        box, is_refused = self.box, re.search("is refused|cannot be", says)
        self.seen.add("refused" if is_refused else "done")
        if is_refused:
            assert box.standing() <= before, says
            assert not re.search(VAGUE, says), says
        elif do in ("key-normal", "key-reverse"):
            side = "N" if do == "key-normal" else "X"
            assert box[f"{on}_{side}"] or box[f"{on}.ALIGN_{side}"] or self.up(f"{on}.CALL_{side}"), says
            assert box[f"{on}_{side}"] or box[f"{on}.FREE"] or box[f"{on}.ALIGN_{side}"], says
        elif " is set." in says:
            assert box[f"{on}.SET"], says


async def play(boxes, seed, steps):
    dice, judges = random.Random(seed), [Judge(each) for each in boxes]
    sound = [{name: each.rig.levels.get(name, 0) for name in each.inputs} for each in boxes]
    for _ in range(steps):
        judge, levels = dice.choice(list(zip(judges, sound, strict=True)))
        box, luck = judge.box, dice.random()
        routes = [each for each in box.box.board.site.routes.values() if each.request]
        orders = [(do, each.name) for each in routes for do in ("set", "set", "set", "cancel", "dismiss")]
        orders += [(each["do"], each["on"]) for each in box.box.plan["controls"] if each["do"] != "block"]
        points = [each.name for each in box.scada_points if each.point.writable and "." not in each.name]
        if luck < 0.55 and orders:
            (do, on), before = dice.choice(orders), box.standing()
            judge.judge_answer(do, on, await box.order(do, on), before)
        elif luck < 0.62 and routes:
            route = dice.choice(routes).route
            box.run_through(*(zone for zone in route.zones if zone in box.inputs))
        elif luck < 0.68 and points:
            box.scada(**{dice.choice(points): True})
        elif luck < 0.82:
            name = dice.choice(box.inputs)
            box.field(**{name: not box.rig.levels.get(name)})
        elif luck < 0.86:
            box.rig.failing.add(dice.choice(list(box.site.devices)))
            box.wait(1.5)
        elif luck < 0.89:
            with suppress(Declined):  # few maps allow it
                box.rig.controller.force({dice.choice(list(judge.device)): dice.choice("01")}, 2_000_000)
        elif luck < 0.9:
            box.restart()
        else:
            await repair(box, levels)
        box.wait(dice.choice([0.1, 0.1, 0.5, 1.5]))
        fresh = Board(
            box.box.board.site,
            {name.casefold(): each.relay.text for name, each in box.site.io_map.record.crossings.items()},
        )
        fresh.update(box.moment())
        assert fresh.since(0)["things"] == box.box.board.since(0)["things"] or not fresh.is_live
    return set().union(*(each.seen for each in judges))


async def repair(box, levels):
    box.rig.failing.clear()
    box.field(**levels)
    box.wait(0.3)
    box.scada(**dict.fromkeys(box.standing(), False))
    for do in ("reset", "zones-empty"):
        await box.order(do)
    box.wait(1.2)


async def test_a_short_run_on_the_station(station):
    assert {"clear", "occupied", "refused", "done", "not valid"} <= await play([station], 3, 80)


@pytest.mark.long
@pytest.mark.parametrize(
    "name", ["station", "two", "yard", "released_yard", "crossover", "turnout", "stick_crossing"]
)
async def test_nothing_is_shown_or_said_that_is_not_so(request, name):
    if name in ("station", "yard", "released_yard"):
        boxes = [request.getfixturevalue(name)]
    else:
        boxes = two_boxes() if name == "two" else [Box(*shipped(name), settings=(), settle_s=0.3)]
    assert {"clear", "occupied", "not valid"} <= await play(boxes, 2, 300)
