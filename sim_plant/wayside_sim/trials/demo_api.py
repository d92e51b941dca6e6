"""What a demo offers the panel: views of the plant, and orders that are played as scenario steps."""

import json
import secrets
from dataclasses import replace
from importlib.util import find_spec
from itertools import count
from typing import Any

from wayside.control.requests import Declined
from wayside.files.diagnostics import LimitPassed, Refused, Report
from wayside.files.forms import ByKey
from wayside.files.network import LOOPBACK, Endpoint
from wayside.files.values import ZERO, Type
from wayside.files.yaml_parser import parse_tree
from wayside.runtime.deadlines import monotonic_us
from wayside.services.panel import MISSING
from wayside.services.panel.simulation import PLANT_SOCKET
from wayside.site.panel import PANEL_PORT, PanelSettings
from wayside.site.secrets import Secret
from wayside_sim.diagram.journeys import journeys
from wayside_sim.diagram.plant_view import PlantView
from wayside_sim.diagram.readings import in_words
from wayside_sim.plant.train import Train
from wayside_sim.trials.live import LiveRunner, claim_port
from wayside_sim.trials.live_controller import LiveController
from wayside_sim.trials.runner import StepFailed
from wayside_sim.trials.scenario import Scenario
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.registry import STEPS
from wayside_sim.trials.steps.trains import PlaceTrain

MAX_SPEED = 100
MAX_TRAINS = 8
_WATCHED_US = 5_000_000
_PANEL_STEPS = (
    *("train", "drive", "stop", "set", "request", "weather", "inflow", "turn", "contacts"),
    *("fault", "repair", "lose_link", "restore_link"),
)


class DemoApi:
    """Answers the panel's requests about a demo's plant."""

    def __init__(self, scenario: Scenario, live: LiveRunner) -> None:
        self._scenario, self._live = scenario, live
        self._picture = PlantView(scenario.layout)
        scope = self._scope()
        self._free_inputs = [
            each
            for wire, each in scope.inputs.items()
            if wire not in scope.driven and each.type is not Type.ARRAY
        ]
        self._seen_us: int | None = None
        self.caption = ""  # the `about` of the latest step
        self.taken_over = False

    def add_panel(self, controller: LiveController) -> str:
        """Gives it a panel with a token of its own, before it starts. Says where that is."""
        if find_spec("aiohttp") is None:
            return f"There is no panel: {MISSING}"
        live, token = self._live, secrets.token_urlsafe(16)
        own = self._scenario.controllers[controller.member.index].site.io_map.panel
        (controller.state / "token").write_text(token)
        panel = PanelSettings(
            listen=Endpoint(LOOPBACK, claim_port(own.listen.port if own else PANEL_PORT, live.port_claims)),
            token=Secret(file=controller.state / "token"),
            plant_socket=live.state / PLANT_SOCKET,
        )
        controller.site = replace(controller.site, io_map=replace(controller.site.io_map, panel=panel))
        return f"The panel is at http://{panel.listen}/#token={token}"

    @property
    def is_watched(self) -> bool:
        return self._seen_us is not None and monotonic_us() - self._seen_us < _WATCHED_US

    def answer(self, question: str, order: Any) -> object:
        """Raises Declined."""
        self._seen_us = monotonic_us()
        self._live.catch_up()
        if question == "order":
            self._execute(order)
        return self._plan() if question == "plan" else self._view()

    def _plan(self) -> dict[str, object]:
        first = next((each.step for each in self._scenario.steps if isinstance(each.step, PlaceTrain)), None)
        requests = {
            member.qualified(each.name): each.type
            for member in self._scenario.controllers
            for each in member.site.scada
            if each.point.writable
        }
        return self._picture.plan() | {
            "journeys": list(journeys(self._scenario.layout)),
            "line_speed_km_h": round((first.speed_m_s if first else 0) * 3.6) or 40,
            "inputs": [{"name": each.name, "type": each.type} for each in self._free_inputs],
            "requests": [{"name": name, "type": type} for name, type in requests.items()],
            "devices": list(self._live.rack.devices),
        }

    def _view(self) -> dict[str, object]:
        live, plant = self._live, self._live.plant
        return self._picture.view(plant) | {
            "time_s": live.player.time_s,
            "speed": live.server.speed,
            "caption": "" if live.ended.is_set() else self.caption,
            "playing": not live.ended.is_set(),
            "linked": [device.linked for device in live.rack.devices.values()],
            "inputs": [
                in_words(plant.wires.get(each.name.casefold(), ZERO[each.type])) for each in self._free_inputs
            ],
        }

    def _execute(self, order: Any) -> None:
        match order:
            case {"pace": int(speed)} if 1 <= speed <= MAX_SPEED:
                self._live.change_speed(speed)
            case {"pace": _}:
                raise Declined(f"the speed is a whole number from 1 to {MAX_SPEED}")
            case {"train": _}:
                self._play(order | {"train": self._new_train()})
            case _:
                self._play(order)

    def _new_train(self) -> str:
        plant = self._live.plant
        if len(plant.trains) >= MAX_TRAINS:
            raise Declined(f"{MAX_TRAINS} trains are on the layout already")
        return next(f"T{n}" for n in count(1) if not plant.find(f"T{n}"))

    def _play(self, order: object) -> None:
        scope = self._scope()
        try:
            node = parse_tree(json.dumps(order, ensure_ascii=False), "the panel", scope.report)
            step = ByKey({word: STEPS[word].read for word in _PANEL_STEPS})(node, scope.report)
            step.declare(scope)
            action = step.prepare(scope)
            if scope.report.error_count:
                raise Refused
            was_playing = not self._live.ended.is_set()
            self._live.intervene(action)
        except (Refused, LimitPassed):
            raise Declined(scope.report.diagnostics[0].message) from None
        except StepFailed as failure:
            raise Declined(str(failure)) from None
        self.taken_over |= was_playing

    def _scope(self) -> ScenarioScope:
        scope = ScenarioScope(self._scenario.controllers, self._scenario.layout, 0, Report())
        scope.parts |= {train.name: Train for train in self._live.plant.trains}
        return scope
