"""Tells a demo in the terminal: where to find it, each change, and what the judges made of it."""

from collections.abc import Callable

from wayside.files.values import Value
from wayside.link.devices import LinkDevice
from wayside.modbus.devices import ModbusDevice
from wayside.services.panel import MISSING
from wayside.services.panel.simulation import trainees_token
from wayside_sim.training.exercise import Audience, Exercise, News
from wayside_sim.training.session import SIGNALLER, ServedController, Session
from wayside_sim.trials.console_log import ConsoleLog, facts_in_words, signal_in_words
from wayside_sim.trials.controller_set import scada_of
from wayside_sim.trials.results import ScenarioResult
from wayside_sim.trials.steps.step import Step
from wayside_sim.trials.suite import measures_table


class Narrator(Audience):
    """It goes on telling for as long as the demo runs, story or not."""

    console: ConsoleLog

    def __init__(self, on_story_ended: Callable[[ScenarioResult | None], None]) -> None:
        self._on_story_ended = on_story_ended

    def began(self, exercise: Exercise) -> None:
        self._exercise, self.console = exercise, ConsoleLog(exercise.plant, exercise.zero_us)
        self._seen: dict[str, Value] = {}

    def introduce(self, session: Session) -> None:
        write, exercise = self.console.write, self._exercise
        if exercise.playing:
            write(exercise.scenario.form.about)
        for controller in session.controllers:
            self._introduce(controller, session)
        write(f"Logic and plant run at {session.speed:g} times real time. Times below are the plant's.")
        write()
        write("# The controllers start." if len(session.controllers) > 1 else "# The controller starts.")

    def _introduce(self, controller: ServedController, session: Session) -> None:
        write, title, io_map = self.console.write, controller.member.title, controller.site.io_map
        write(f"T{title[1:]} {session.HOW}:")
        for device in io_map.devices.values():
            if isinstance(device, ModbusDevice):
                write(f"  {device.name} at {device.link}, unit {device.unit}")
            elif isinstance(device, LinkDevice):
                write(f"  and it talks to {device.partner_name} by a simulated radio")
        if scada := scada_of(controller.site):
            write(f"A SCADA master can connect to {scada.listen}, unit {scada.unit}.")
        for name, service in io_map.services.items():
            if service is not scada and (listen := getattr(service, "listen", None)):
                write(f"Its {name} server is at {listen}.")
        self.tell_addresses(controller, session.token)
        write(f"Until the demo ends, try: wayside events {controller.state}  (or why, replay, status)")

    def tell_addresses(self, controller: ServedController, token: str) -> None:
        write, io_map = self.console.write, controller.site.io_map
        if not io_map.panel:
            write(f"There is no panel: {MISSING}")
            return
        write(f"The panel is at http://{io_map.panel.listen}/#token={token}")
        if io_map.panel.has_trainee and SIGNALLER in io_map.services:
            address = f"http://{io_map.panel.listen}/#token={trainees_token(token)}"
            write(f"  For a trainee, with no trains or faults shown: {address}")

    def scanned(self) -> None:
        exercise, changed = self._exercise, {}
        for name, term in exercise.scenario.shown.items():
            if self._seen.setdefault(name, value := term.read(exercise.runner)) != value:
                self._seen[name] = changed[name] = value
        if changed and exercise.judges:
            shown = exercise.scenario.shown
            facts = {name: changed.pop(name) for name in list(changed) if shown[name].is_fact}
            signals = [signal_in_words(name, value, shown[name].type) for name, value in changed.items()]
            self.console.write_event(", ".join([*signals, *facts_in_words(facts)]))

    def step_begins(self, step: Step) -> None:
        self.scanned()
        if step.about:
            self.console.write(f"# {step.about}")

    def told(self, news: News) -> None:
        self.console.write(f"# {'VIOLATION: ' * news.is_bad}{news.words}")

    def story_ended(self, result: ScenarioResult | None) -> None:
        if result:
            self._sum_up(result)
        else:
            self.console.write("The panel has taken over, so the story ends here.")
        self._on_story_ended(result)

    def _sum_up(self, result: ScenarioResult) -> None:
        write = self.console.write
        write()
        if table := list(measures_table(result)):
            write("What the judges measured in the plant:")
        for line in table + result.failures:
            write(line)
        for violation in result.violations if result.passed else ():
            write(f"A known limit: {violation}")
        for warning in result.warnings:
            write(f"Warning: {warning}")
        write("All went as the scenario expects." if result.passed else "The scenario FAILED.")
