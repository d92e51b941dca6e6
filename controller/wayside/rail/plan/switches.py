"""Puts each switch and trap in its zone, and gathers those that work as one or from one ground frame."""

from collections.abc import Iterator, Mapping
from typing import Literal

from wayside.files.diagnostics import Report
from wayside.rail.plan import codes
from wayside.rail.plan.model import GroundFrame, Joint, Switch
from wayside.rail.plan.signals import terminal
from wayside.rail.plan.spans import Cut, Spans, cut_at, entries, metres
from wayside_sim.plant.equipment.ground_frame import GroundFramePlan
from wayside_sim.plant.equipment.switch import USUAL_BLADES_M, SwitchPlan
from wayside_sim.plant.equipment.trap import TrapPlan
from wayside_sim.plant.track import to_mm


def find_switches(spans: Spans, joints: Mapping[Cut, Joint], report: Report) -> dict[str, Switch]:
    forms = [each for each in spans.layout.equipment if isinstance(each, SwitchPlan | TrapPlan)]
    frames = {each.name.casefold(): each.name for each in entries(spans.layout, GroundFramePlan)}
    groups = {form.name.casefold(): {form.name} for form in forms}
    for form in forms:
        joined = groups[form.name.casefold()] | groups.get(form.partner.casefold(), set())
        groups.update({name.casefold(): joined for name in joined})
    found = {}
    for form in forms:
        is_trap = isinstance(form, TrapPlan)
        if isinstance(form, TrapPlan):
            zone = _zone_of_trap(spans, joints, form, report)
        else:
            zone = _zone_of_switch(spans, form, report)
        frame = frames.get(form.worked_by.casefold(), "")
        worked: Literal["power", "ground_frame", "hand"] = (
            "ground_frame" if frame else "hand" if form.worked_by else "power"
        )
        found[form.name] = Switch(
            form.name,
            zone,
            terminal(form.lies_normal),
            terminal(form.lies_reverse),
            terminal(form.to_normal),
            terminal(form.to_reverse),
            worked,
            form.throw_us,
            "reverse" if form.starts == "reverse" else "normal",
            form,
            frame,
            tuple(sorted(groups[form.name.casefold()] - {form.name})),
            is_trap,
        )
    return found


def _zone_of_switch(spans: Spans, form: SwitchPlan, report: Report) -> str:
    zones = list(dict.fromkeys(_under_blades(spans, form)))
    is_stated, at_toe = "length" in form.given, {leg.span.zone for leg in spans.legs_of(form)}
    if len(zones) > 1:
        where = " and ".join(zone or "track with no zone" for zone in zones)
        code = codes.MOVING_PARTS if is_stated or len(at_toe) > 1 else codes.SHORT_ZONE
        reach = f"reach {metres(form.length_m)} along each leg"
        report.add(code, form.place, f"the blades of {form.name} {reach}, and lie in {where}")
    elif not is_stated and form.length_m < USUAL_BLADES_M:
        message = f"the blades of {form.name} are taken to end with {zones[0]}, after {metres(form.length_m)}"
        report.add(codes.SHORT_ZONE, form.place, message)
    return next(filter(None, zones), "")


def _under_blades(spans: Spans, form: SwitchPlan) -> Iterator[str | None]:
    for leg in spans.legs_of(form):
        toe_m = leg.piece.from_m
        for span in spans.on_track[leg.span.track][:: leg.way]:
            if to_mm(min(abs(span.low_m - toe_m), abs(span.high_m - toe_m))) < to_mm(form.length_m):
                yield span.zone


def _zone_of_trap(spans: Spans, joints: Mapping[Cut, Joint], form: TrapPlan, report: Report) -> str:
    cut = cut_at(spans.graph.track_of(form.site), form.site.low_m)
    zone = next((run.span.zone for run in spans.arriving.get(cut, []) if run.span.zone), "")
    if isinstance(cut, str) or cut in joints:
        where = "the end of its track" if isinstance(cut, str) else "the end of a zone"
        report.add(codes.MOVING_PARTS, form.at("at"), f"{form.name} stands at {where}", "Move it further in.")
    elif (first := spans.traps.get(cut, (form.name,))[0]) != form.name:
        report.add(codes.MOVING_PARTS, form.at("at"), f"{first} already stands there", "Move one of them.")
    return zone


def find_ground_frames(spans: Spans, switches: Mapping[str, Switch]) -> dict[str, GroundFrame]:
    return {
        form.name: GroundFrame(
            form.name,
            tuple(name for name, switch in switches.items() if switch.ground_frame == form.name),
            terminal(form.release),
            terminal(form.locked),
            f"{form.name}_REQ",
            form,
        )
        for form in entries(spans.layout, GroundFramePlan)
    }
