"""A small crossing with known flaws, and a sweep of it in this process."""

from concurrent.futures import Executor, Future

from wayside.files.diagnostics import Report
from wayside_sim.trials.scenario import ScenarioTemplate
from wayside_sim.trials.sweep.sweep import Selection, Sweep
from wayside_sim.trials.workers.pools import WorkerPool

# The sticks never time out, and a failed island holds them. SPARE is a track circuit that controls nothing.
LADDER = """format: 1
inputs: {ET: bool, WT: bool, IT: bool, SPARE: bool}
outputs: [XR, L_OFF, R_OFF]
rungs:
  - {coil: WEST, when: not EAST and ((fell(IT) and not ET) or (WEST and not (IT and WT)))}
  - {coil: EAST, when: not WEST and ((fell(IT) and not WT) or (EAST and not (IT and ET)))}
  - {coil: XR, when: IT and (ET or EAST) and (WT or WEST)}
  - {coil: L_OFF, when: XR}
  - {coil: R_OFF, when: XR}
alarms:
  - {name: SPARE_DOWN, when: "held(not SPARE, 3h)"}
  - {name: LONG_WARNING, when: "held(not XR, 10min)"}
  - {name: UNSEEN, when: fell(IT) and ET and WT, latch: true}
"""
MAP = """format: 1
scan: 100ms
watchdog: 2s
devices:
  hut: {host: plant.invalid, timeout: 200ms, watchdog: 1s}
inputs:
  ET: {device: hut, discrete_input: 0}
  WT: {device: hut, discrete_input: 1}
  IT: {device: hut, discrete_input: 2}
  SPARE: {device: hut, discrete_input: 3}
outputs:
  XR: {device: hut, coil: 0}
  L_OFF: {device: hut, coil: 1}
  R_OFF: {device: hut, coil: 2}
"""
LAYOUT = """format: 1
tracks:
  main: {from: west, to: east, start: -600m, length: 1200m}
equipment:
  - {road: road, covers: -5m to 5m}
  - {track_circuit: WT, covers: -500m to -15m}
  - {track_circuit: IT, covers: -15m to 15m}
  - {track_circuit: ET, covers: 15m to 500m}
  - {track_circuit: SPARE, covers: -500m to -15m}
  - {lights: lights, guards: road, left_off: L_OFF, right_off: R_OFF}
"""
HEAD = "format: 1\nladder: ladder.yaml\nmap: map.yaml\nlayout: layout.yaml\nsettle: 2s\nsteps:\n"
TRAIN = "{train: T1, at: 600m, toward: west, speed: 20m/s}"


def toy_site(folder, *steps, ladder=LADDER, layout=LAYOUT, hazards=None):
    """Gives the scenario's path."""
    story = HEAD + "".join(f"  - {step}\n" for step in steps or (TRAIN, "until: T1.gone"))
    texts = {"ladder": ladder, "map": MAP, "layout": layout, "sweep": story, "hazards": hazards}
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in texts.items():
        if text is not None:
            (folder / f"{name}.yaml").write_text(text)
    return folder / "sweep.yaml"


class InThisProcess(Executor):
    def submit(self, work, *arguments):
        future = Future()
        future.set_result(work(*arguments))
        return future


def planned(path, *only, **selection):
    return Sweep(ScenarioTemplate(path, Report()), Selection(only, **selection))


def swept(path, *only, out=None, pairs=False, **selection):
    sweep, pool = planned(path, *only, **selection), WorkerPool(InThisProcess(), lambda: 1, ())
    out = out or path.parent
    list(sweep.play(pool, out))
    if pairs:
        sweep.add_pairs()
        list(sweep.play(pool, out))
    return sweep


def found(sweep, fault, moment="", lasts_s=None):
    """The cases whose last fault that is."""
    lasts_us = None if lasts_s is None else lasts_s * 10**6
    return [
        case
        for case in sweep.in_order()
        if (str((last := case.faults[-1]).onset.fault), last.onset.lasts_us) == (fault, lasts_us)
        and moment in last.moment
    ]


def play_some(sweep, out, wanted):
    """Plays only the cases whose last onset is wanted, and gives those."""
    jobs = [(job, [case for case in job.cases if wanted(case[-1])]) for job in sweep.jobs]
    jobs = [job._replace(cases=cases) for job, cases in jobs if cases]
    sweep.jobs, before = [job._replace(number=at) for at, job in enumerate(jobs)], len(sweep.cases)
    list(sweep.play(WorkerPool(InThisProcess(), lambda: 1, ()), out))
    return sweep.cases[before:]
