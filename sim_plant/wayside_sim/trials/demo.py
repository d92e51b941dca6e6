"""Plays a scenario live on a faster clock, with a commentary."""

import asyncio
from copy import copy
from dataclasses import replace

from wayside.files.values import Value
from wayside.modbus.devices import ModbusDevice
from wayside.services.panel.simulation import PLANT_SOCKET, answer_panel
from wayside.site.loopback import on_loopback
from wayside.site.model import IoMap
from wayside_sim.trials.commentary import Commentary, facts_in_words, signal_in_words
from wayside_sim.trials.desk import Desk
from wayside_sim.trials.live import Live
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.scada_master import scada_of
from wayside_sim.trials.scenario import Scenario
from wayside_sim.trials.steps.step import Step, with_inner
from wayside_sim.trials.stopping import run_until_stopped
from wayside_sim.trials.suite import measures_table
from wayside_sim.trials.verdict import Result

LASTS_S = 27
FASTEST = 20
PATIENT_US = 3_000_000
QUICKEST_SCAN_US, LONGEST_STEP_US = 20_000, 200_000  # of real time, and of the plant's
REDRAW_S = 0.1
GATHER_S = 0.01


def pace(scenario: Scenario) -> int:
    """The speed at which the story takes about half a minute."""
    return min(FASTEST, max(1, round(run_lockstep(scenario).simulated_s / LASTS_S)))


def _patient(io_map: IoMap) -> IoMap:
    """A laptop that stalls for a second has not lost a link."""
    devices = copy(io_map.devices)
    for name, device in io_map.devices.items():
        devices[name] = replace(
            device,
            timeout_us=max(device.timeout_us, PATIENT_US),
            watchdog_us=device.watchdog_us and max(device.watchdog_us, PATIENT_US),
        )
    return replace(io_map, devices=devices, watchdog_us=max(io_map.watchdog_us, PATIENT_US))


def _quickened(io_map: IoMap, speed: float) -> IoMap:
    """On a faster clock, a slow scan would step over a lamp's flashes and a track's samples."""
    scan_us = min(io_map.scan_us, max(QUICKEST_SCAN_US, round(LONGEST_STEP_US / speed)))
    devices = copy(io_map.devices)
    for name, device in io_map.devices.items():
        devices[name] = replace(device, poll_us=device.poll_us * scan_us // io_map.scan_us)
    return replace(io_map, devices=devices, scan_us=scan_us)


class Demo:
    def __init__(self, scenario: Scenario, speed: float, hold: bool) -> None:
        self._scenario, self._speed, self._hold = scenario, speed, hold
        self._seen: dict[str, Value] = {}
        self._untold: dict[str, Value] = {}
        self._telling = False  # from the first step to the last
        self._result: Result | None = None

    def play(self) -> Result | None:
        """None if it was stopped before the story's end."""
        run_until_stopped(self._run())
        return self._result

    async def _run(self) -> None:
        scenario, io_map = self._scenario, _quickened(self._scenario.site.io_map, self._speed)
        if not any(step.CUTS_LINKS for step in with_inner(scenario.form.steps)):
            io_map = _patient(io_map)
        scenario = replace(scenario, site=scenario.site.with_map(on_loopback(io_map)))
        scada = scada_of(self._scenario.site)
        live = self._live = Live(scenario, self._speed, self._announce)
        desk = self._desk = Desk(self._scenario, live)
        self._commentary = Commentary(live.plant, scenario.form.settle_us)
        live.on_change = self._note_changes
        live.on_ready = self._introduce
        try:
            async with (
                live.running(scada.listen.port if scada else 0),
                await answer_panel(live.state / PLANT_SOCKET, desk.answer),
            ):
                await self._watch(live.ended)
                if desk.taken_over:
                    self._commentary.say("The panel has taken over, so the story ends here.")
                    self._result = replace(live.story.result(), failures=[])
                else:
                    self._result = self._sum_up(live.story.result())
                if (self._hold or desk.is_watched) and live.controller:
                    self._commentary.say("Plant and controller are still running. Ctrl-C stops them.")
                    await live.lost.wait()
                    self._commentary.say("The controller's process has ended.")
                    self._result = replace(self._result, failures=["the controller's process ended"])
        finally:
            self._commentary.say("Stopped.")

    async def _watch(self, ended: asyncio.Event) -> None:
        try:
            while not ended.is_set():
                if self._telling:
                    self._commentary.redraw()
                await asyncio.sleep(REDRAW_S)
        finally:
            self._telling = False

    def _introduce(self) -> None:
        say, io_map = self._commentary.say, self._live.site.io_map
        say(self._scenario.form.about)
        say("The controller runs in processes of its own, and reaches the plant over Modbus TCP:")
        for device in io_map.devices.values():
            assert isinstance(device, ModbusDevice)
            say(f"  {device.name} at {device.link}, unit {device.unit}")
        if scada := scada_of(self._live.site):
            say(f"A SCADA master can connect to {scada.listen}, unit {scada.unit}.")
        say(self._desk.add_panel())
        say(f"Until the demo ends, try: wayside events {self._live.state}  (or why, replay, status)")
        say(f"Logic and plant run at {self._speed:g} times real time. Times below are the plant's.")
        say()
        say("# The controller starts.")

    def _announce(self, step: Step) -> None:
        self._tell_changes()
        self._telling = True
        if step.about:
            self._desk.caption = step.about
            self._commentary.say(f"# {step.about}")

    def _note_changes(self) -> None:
        """A relay and its effect reach us by different ways, so changes are gathered and told together."""
        for name, term in self._scenario.shown.items():
            value = term.read(self._live)
            if self._seen.setdefault(name, value) == value:
                continue
            if name in self._untold:
                self._tell_changes()
            if not self._untold:
                asyncio.get_running_loop().call_later(GATHER_S, self._tell_changes)
            self._seen[name] = self._untold[name] = value

    def _tell_changes(self) -> None:
        shown, untold, self._untold = self._scenario.shown, self._untold, {}
        facts = {name: untold.pop(name) for name, term in shown.items() if term.is_fact and name in untold}
        signals = [signal_in_words(name, value, shown[name].type) for name, value in untold.items()]
        if self._telling and (signals or facts):
            self._commentary.tell(", ".join([*signals, *facts_in_words(facts)]))

    def _sum_up(self, result: Result) -> Result:
        say = self._commentary.say
        say()
        if table := list(measures_table(result)):
            say("What the judges measured, from the trains' true positions:")
        for line in table + result.failures:
            say(line)
        for violation in result.violations if result.passed else ():
            say(f"A known limit: {violation}")
        say("All went as the scenario expects." if result.passed else "The scenario FAILED.")
        return result
