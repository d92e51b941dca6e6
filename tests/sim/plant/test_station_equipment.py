"""The equipment of a format 2 layout, with its outputs set by hand."""

import pytest

from tests.sim.ground import S, add_train, changes, load, plant_of
from wayside.files.diagnostics import InputError, Report
from wayside_sim.diagram.plant_view import PlantView
from wayside_sim.judges.panel import JudgePanel
from wayside_sim.plant.coupling import divide
from wayside_sim.plant.layout import read_layout
from wayside_sim.trials.lockstep import LockstepRunner
from wayside_sim.trials.sweep.faults import site_faults

TRACKS = """tracks:
  main: {from: W, to: toe, length: 1km}
  east: {from: E, to: toe, length: 1km}
  siding: {from: toe, to: end, length: 300m}
"""
SWITCH = "{switch: P1, at: toe, normal: east, reverse: siding}"
FRAME = [
    "{ground_frame: GF}",
    SWITCH.replace("}", ", worked_by: GF}"),
    "{trap: TP, at: siding 50m, toward: toe, worked_by: gf}",
]
COUNTER = "{axle_counter: BT, covers: main 200m to 600m}"


@pytest.fixture
def layout(write):
    def layout(*equipment, head="format: 2"):
        switch = [] if any("P1" in each for each in equipment) else [SWITCH]
        listed = "".join(f"  - {each}\n" for each in (*equipment, *switch))
        return write("layout.yaml", f"{head}\n{TRACKS}equipment:\n{listed}")

    return layout


def signal(more=""):
    return f"{{signal: S1, at: main 900m, toward: toe, {more}}}"


def run(plant, seconds=0, **outputs):
    plant.command({name.replace("__", ".").lower(): bool(on) for name, on in outputs.items()})
    plant.advance(plant.now_us + seconds * S)


def facts(plant, name):
    part = plant.find(name)
    return {fact for fact in part.FACTS if getattr(part, fact)}


@pytest.mark.parametrize(
    ("more", "on", "shown"),
    [
        ("", "", "stop"),
        ("", "GO", "clear green"),
        ("aspects: 3", "GO", "clear caution"),
        ("aspects: 3", "GO CLEAR", "clear green"),
        ("aspects: 4", "GO ADVANCE", "clear advance"),
        ("aspects: 4", "GO ADVANCE CLEAR", "clear green"),
        ("aspects: 4", "ADVANCE CLEAR", "stop"),
        ("call_on: true", "CALL", "call_on"),
        ("call_on: true", "CALL GO", "call_on"),
        ("shunt: true", "GO", "shunt"),
    ],
)
def test_a_signal_shows_the_aspect_of_its_outputs(layout, more, on, shown):
    plant = plant_of(layout(signal(more)))
    run(plant, **{f"S1_{each}": 1 for each in on.split()})
    assert facts(plant, "S1") == set(shown.split())


@pytest.mark.parametrize(
    ("fault", "value", "at_stop", "when_clear"),
    [
        ("dark", None, ("dark", False), ("dark", False)),
        ("lamp_out", "stop", ("dark", False), ("clear", True)),
        ("lamp_out", "clear", ("stop", True), ("dark", False)),
        ("aspect_stuck", "clear", ("clear", True), ("clear", True)),
        ("lost_proving", None, ("stop", False), ("clear", False)),
    ],
)
def test_lamps_fail_and_their_proving_tells(layout, fault, value, at_stop, when_clear):
    plant = plant_of(layout(signal("lamp_proving: true")))
    part = plant.find("S1")
    plant.fail(part, fault, value and part.FAULTS[fault].value.options[value])
    for go, expected in enumerate((at_stop, when_clear)):
        run(plant, S1_GO=go)
        assert (part.lamps.aspect, plant.wires["s1_lit"]) == expected
    plant.fail(part, "false_proving")
    run(plant)
    assert plant.wires["s1_lit"]


def test_an_axle_counter_shows_clear_only_after_a_reset_and_a_sweep(layout):
    plant = plant_of(layout(COUNTER))
    add_train(plant, 0, 20, 1, "main")
    assert changes(plant, lambda: plant.wires["bt"], 200) == []
    assert (plant.wires["bt"], plant.wires["bt_disturbed"]) == (False, True)
    run(plant, 100, BT_RESET=1)
    assert (plant.wires["bt"], plant.wires["bt_disturbed"]) == (False, False)
    add_train(plant, 0, 20, 1, "main", "T2")
    assert changes(plant, lambda: plant.wires["bt"], 400) == [(335.5, True)]
    plant.fail(add_train(plant, 0, 20, 1, "main", "T3"), "loss_of_shunt")
    assert changes(plant, lambda: plant.wires["bt"], 500) == [(410.1, False), (435.5, True)]


@pytest.mark.parametrize("then", ["leaves", "divides"])
def test_a_reset_under_a_train_never_shows_clear(layout, then):
    plant = plant_of(layout(COUNTER))
    train = add_train(plant, 400, 0, 1, "main")
    run(plant, 1, BT_RESET=1)
    assert facts(plant, "BT") == {"occupied", "awaits_sweep", "miscounted"}
    if then == "leaves":
        train.drive(20, 1)
    else:
        divide(train, "T2", 50).drive(20, -1)
    assert changes(plant, lambda: plant.wires["bt"], 200) == []
    assert plant.wires["bt_disturbed"]


@pytest.mark.parametrize(
    ("fault", "value", "left"),
    [
        ("miscount", "too_many", "miscounted"),
        ("miscount", "too_few", "disturbed"),
        ("head_fails", None, "disturbed"),
    ],
)
def test_a_failed_count_outlasts_its_cause(layout, fault, value, left):
    plant = plant_of(layout(COUNTER.replace("}", ", starts: clear}")))
    plant.fail(plant.find("BT"), fault, value, 50 * S)
    for name in ("T1", "T2"):
        add_train(plant, 0, 20, 1, "main", name)
        run(plant, 200)
        assert (facts(plant, "BT"), plant.wires["bt"]) == ({left}, False)
    run(plant, BT_RESET=1)
    add_train(plant, 0, 20, 1, "main", "T3")
    run(plant, 200)
    assert plant.wires["bt"]


@pytest.mark.parametrize(
    ("fault", "expected"),
    [("", [(5.0, False), (12.0, True)]), ("arm_broken", []), ("stuck_down", [(0.0, False)])],
)
def test_a_treadle_is_down_under_the_wheels_and_for_a_time_after(layout, fault, expected):
    plant = plant_of(layout("{treadle: TR, at: main 100m}"))
    plant.fail(add_train(plant, 0, 20, 1, "main"), "loss_of_shunt")
    if fault:
        plant.fail(plant.find("TR"), fault)
    assert changes(plant, lambda: plant.wires["tr"], 30) == expected


def test_levers_move_only_while_released_and_the_frame_locks_only_with_all_normal(layout):
    plant = plant_of(layout(*FRAME))

    def after(name, reverse, release):
        run(plant, GF_RELEASE=release)
        plant.find(name).throw(reverse)
        run(plant, 5)
        return {wire for wire, on in plant.wires.items() if on} - {"gf_release"}

    assert after("P1", True, release=0) == {"gf_locked", "p1_n", "tp_n"}
    assert after("GF", True, release=1) == {"p1_x", "tp_x"}
    assert after("P1", False, release=0) == {"p1_n", "tp_x"}
    assert after("TP", False, release=0) == {"gf_locked", "p1_n", "tp_n"}


@pytest.mark.parametrize(
    ("fault", "release", "moves", "says_locked"),
    [
        ("lock_stays_in", 1, False, True),
        ("lock_stays_out", 0, True, False),
        ("lost_detection", 0, False, False),
        ("false_detection", 1, True, True),
    ],
)
def test_a_ground_frame_fails(layout, fault, release, moves, says_locked):
    plant = plant_of(layout(*FRAME))
    plant.fail(plant.find("GF"), fault)
    run(plant, GF_RELEASE=release)
    plant.find("P1").throw(True)
    run(plant, 5)
    assert (plant.wires["p1_x"], plant.wires["gf_locked"]) == (moves, says_locked)


def test_one_lever_works_both_ends(layout):
    trap = "{trap: TP, at: siding 50m, toward: toe, worked_by: hand, with: P1}"
    plant = plant_of(layout(SWITCH.replace("}", ", worked_by: hand}"), trap))
    plant.find("P1").throw(True)
    run(plant, 5)
    assert facts(plant, "TP") == facts(plant, "P1") == {"reverse"}


def objections(plant, *script):
    panel = JudgePanel(plant)
    for seconds, outputs in script:
        run(plant, seconds, **outputs)
    return {each.name for each in panel.finish().violations}


@pytest.mark.parametrize(("closed", "found"), [(0, {"derailment.TP.T1"}), (1, set())])
def test_a_trap_derails_a_train_unless_it_is_reverse(layout, closed, found):
    plant = plant_of(layout("{trap: TP, at: siding 50m, toward: toe}"))
    add_train(plant, 150, 5, -1, "siding")
    assert objections(plant, (60, {"TP__ALIGN_X": closed, "P1__ALIGN_X": 1})) == found


SIDING_EXIT = (
    "{signal: S1, at: siding 60m, toward: toe, shunt: true}",
    "{trap: TP, at: siding 50m, toward: toe}",
)


@pytest.mark.parametrize(
    ("equipment", "first", "then", "objects"),
    [
        ([signal()], {}, {}, False),
        ([signal()], {}, {"P1__ALIGN_X": 1}, True),
        ([signal("protects: false")], {}, {"P1__ALIGN_X": 1}, False),
        (SIDING_EXIT, {"P1__ALIGN_X": 1, "TP__ALIGN_X": 1}, {}, False),
        (SIDING_EXIT, {"TP__ALIGN_X": 1}, {}, True),
        (SIDING_EXIT, {"P1__ALIGN_X": 1}, {}, True),
    ],
)
def test_a_signal_needs_its_route_lined(layout, equipment, first, then, objects):
    found = objections(plant_of(layout(*equipment)), (5, first), (1, {"S1_GO": 1}), (9, then))
    assert found == ({"clear_unlined.S1"} if objects else set())


@pytest.mark.parametrize(("output", "found"), [("S1_GO", {"clear_into_occupied.S1"}), ("S1_CALL", set())])
def test_only_a_call_on_may_lead_into_an_occupied_zone_even_across_a_head_to_head_joint(
    layout, output, found
):
    plant = plant_of(layout(signal("call_on: true"), "{zone: ET, covers: east 0m to 500m}"))
    add_train(plant, 300, 0, 1, "east")
    assert objections(plant, (1, {output: 1})) == found


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        (signal("aspects: 5"), "5 is above the most allowed, 4"),
        (signal("to_clear: G"), "'to_clear' needs 3 or 4 aspects"),
        (signal("shunt: true, call_on: true"), "S1 is a shunt signal"),
        ("{distant: D1, at: main 1m, toward: nowhere}", "nowhere does not lie one way from D1"),
        ("{trap: TP, at: siding 9m, toward: toe, worked_by: FG}", "there is no ground_frame named FG"),
        ("{trap: TP, at: siding 9m, toward: toe, worked_by: hand, to_normal: N}", "so it has no motor"),
        ("{single_line: B, zones: [XT], toward: E}", "there is no zone named XT"),
        ("{single_line: B, zones: [], toward: E}", "B has no zones"),
        ("{ground_frame: hand}", "hand stands for a lever with no frame"),
    ],
)
def test_equipment_that_cannot_be_right_is_refused(layout, entry, message):
    with pytest.raises(InputError, match=message):
        plant_of(layout(entry))


@pytest.mark.parametrize("entry", [signal("aspects: 3"), "{distant: D1, at: main 1m, toward: toe}"])
def test_format_1_refuses_what_its_drivers_would_ignore(write, entry):
    text = f"format: 1\ntracks: {{main: {{from: W, to: toe, length: 1km}}}}\nequipment: [{entry}]\n"
    with pytest.raises(InputError, match="P025"):
        plant_of(write("layout.yaml", text))


def test_the_diagram_tells_the_state_of_each(layout):
    path = layout(*FRAME, COUNTER, signal("aspects: 3"), "{distant: D1, at: main 1m, toward: toe}")
    plant, picture = plant_of(path), PlantView(read_layout(path, Report()))
    run(plant, S1_GO=1)
    readings = [each["reading"] for each in picture.view(plant)["equipment"]]
    assert readings == ["locked", "", "derails", "disturbed", "caution", "caution"]
    assert picture.plan()["equipment"][1]["levers"][1]["step"] == {"throw": "P1", "to": "reverse"}


LADDER = """format: 1
inputs: [GF_LOCKED, P1_N, P1_X, TP_N, TP_X, BT, BT_DISTURBED]
outputs: [GF_RELEASE, BT_RESET, S1_GO]
rungs:
  - {coil: GF_RELEASE, when: BT}
  - {coil: BT_RESET, when: false}
  - {coil: S1_GO, when: GF_LOCKED and P1_N and TP_N and not (P1_X or TP_X or BT_DISTURBED or BT)}
"""


@pytest.fixture
def scenario(write, layout):
    layout(*FRAME, COUNTER, signal())
    write("ladder.yaml", LADDER)
    sides = ""
    for side, table, line in (("inputs", "discrete_input", 1), ("outputs", "coil", 2)):
        names = LADDER.splitlines()[line].partition("[")[2].strip("]").split(", ")
        sides += f"{side}:\n" + "".join(
            f"  {name}: {{device: hut, {table}: {n}}}\n" for n, name in enumerate(names)
        )
    write("map.yaml", f"format: 1\ndevices: {{hut: {{host: plant.invalid, watchdog: 2s}}}}\n{sides}")
    head = "format: 1\nladder: ladder.yaml\nmap: map.yaml\nlayout: layout.yaml\n"
    return lambda *steps: load(write("trial.yaml", f"{head}steps: [{', '.join(steps)}]\n"))


def test_a_scenario_works_a_frame_and_puts_a_counter_in_service(scenario):
    pull = "{throw: GF, to: reverse}"
    steps = [pull, "{wait: 9s}", "{expect: P1_N and GF.locked}", "{swept: BT}", "{until: GF.free}", pull]
    result = LockstepRunner(scenario(*steps, "{expect: P1_X and TP_X, within: 5s}")).run()
    assert (list(result.failures), list(result.violations)) == ([], [])
    with pytest.raises(InputError, match="S1"):
        scenario("{throw: S1, to: reverse}")


def test_a_sweep_tries_the_faults_that_a_signal_can_have(scenario):
    faults = [str(each) for each in site_faults(scenario("{wait: 1s}"), Report()) if each.part == "S1"]
    stuck = ["S1 aspect_stuck stop", "S1 aspect_stuck clear"]
    assert faults == ["S1 dark", "S1 lamp_out stop", "S1 lamp_out clear", *stuck]


@pytest.mark.parametrize(
    ("covers", "is_swept"),
    [
        ("main 200m to 1km", False),
        ("[main 200m to 1km, siding 0m to 300m]", False),  # a way leads on through the other leg
        ("siding 30m to 300m", True),
        ("[siding 30m to 99m, siding 99m to 300m]", True),
    ],
)
def test_a_sweep_that_backs_out_counts_only_in_a_dead_end(layout, covers, is_swept):
    counter, buffer = f"{{axle_counter: BT, covers: {covers}}}", "{buffer: B1, at: end}"
    plant = plant_of(layout(counter, buffer, SWITCH.replace("}", ", starts: reverse}")))
    run(plant, 1, BT_RESET=1)
    train = add_train(plant, 150 if "main" in covers else 980, 5, 1, "main")
    run(plant, 20)
    assert "occupied" in facts(plant, "BT")
    train.drive(5, -1)
    run(plant, 100)
    assert (plant.wires["bt"], facts(plant, "BT")) == (is_swept, set() if is_swept else {"awaits_sweep"})


def test_a_train_that_begins_inside_an_axle_counter_is_no_sweep(layout):
    plant = plant_of(layout(COUNTER))
    add_train(plant, 320, 0, 1, "main")
    run(plant, 1, BT_RESET=1)
    add_train(plant, 550, 20, 1, "main", "T2")
    assert changes(plant, lambda: plant.wires["bt"], 200) == []
