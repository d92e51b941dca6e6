"""Puts each stop signal at its joint, and finds what lies ahead of each distant."""

from bisect import bisect_left, bisect_right
from collections.abc import Mapping, Sequence

from wayside.files.diagnostics import Report
from wayside.rail.plan import codes
from wayside.rail.plan.model import Distant, Joint, Lie, Piece, Signal, Way
from wayside.rail.plan.spans import Cut, Run, Spans, cut_at, entries, metres
from wayside_sim.plant.equipment.distant import DistantPlan
from wayside_sim.plant.equipment.plan import Wire
from wayside_sim.plant.equipment.signal import SignalPlan
from wayside_sim.plant.track import Direction, Stretch, to_mm


def terminal(wire: Wire | None) -> str:
    return wire.spelled if wire else ""


def find_signals(spans: Spans, joints: Mapping[Cut, Joint], report: Report) -> dict[str, Signal]:
    found: dict[tuple[str, str | None], Signal] = {}
    for form in entries(spans.layout, SignalPlan):
        if not (way := spans.direction(form.site, form.toward)):
            continue
        run, at_m = _run_at(spans, form.site, way), to_mm(form.site.low_m)
        cut, zone = cut_at(run.span.track, at_m), run.span.zone
        if cut not in joints:
            where = f"inside the zone {zone}" if zone else "outside the zones"
            report.add(
                codes.SIGNAL_PLACE, form.at("at"), f"{form.name} stands {where}", _advice(spans, joints, form)
            )
            continue
        if legs := [lie for each in (run, run.back) if each.end == cut for lie in spans.leg_at(each)]:
            report.add(
                codes.SIGNAL_PLACE, form.at("at"), f"{form.name} stands on the blades of {legs[0].switch}"
            )
            continue
        joint = joints[cut]
        other = joint.beyond(zone or "")
        rear, ahead = (other, zone) if run.piece.from_m == at_m else (zone, other)
        signal = Signal(
            form.name,
            joint.name,
            rear,
            ahead,
            terminal(form.control),
            form,
            aspects=form.aspects,
            clear=terminal(form.to_clear),
            advance=terminal(form.to_advance),
            call=terminal(form.to_call_on),
            lit=terminal(form.lit),
            shunt=form.shunt,
            sighting_m=form.sighting_m or spans.layout.practice.sighting_m,
        )
        if (first := found.setdefault((joint.name, rear), signal)) is not signal:
            message = f"{first.name} already stands at {joint.name}, and faces the same way"
            report.add(
                codes.SIGNAL_PLACE, form.at("at"), message, "Remove one, or turn it round with 'toward'."
            )
    return {signal.name: signal for signal in found.values()}


def _advice(spans: Spans, joints: Mapping[Cut, Joint], form: SignalPlan) -> str:
    track = spans.graph.track_of(form.site)
    marks_m = (at_m for span in spans.on_track[track] for at_m in (span.low_m, span.high_m))
    near_m = [at_m for at_m in marks_m if cut_at(track, at_m) in joints]
    if not near_m:
        return ""
    nearest_m = min(near_m, key=lambda at_m: abs(at_m - form.site.low_m))
    return f"Move it to a joint, such as {track.name} {metres(nearest_m)}, or end a zone where it stands."


def _run_at(spans: Spans, site: Stretch, way: Direction) -> Run:
    """The run that goes on from a place, or at the end of its track the one that ends there."""
    along, find = spans.on_track[spans.graph.track_of(site)], bisect_right if way == 1 else bisect_left
    return Run(along[max(0, find(along, to_mm(site.low_m), key=lambda span: span.low_m) - 1)], way)


def find_distants(spans: Spans, joints: Mapping[Cut, Joint], ways: Sequence[Way]) -> dict[str, Distant]:
    found = {}
    for form in entries(spans.layout, DistantPlan):
        if direction := spans.direction(form.site, form.toward):
            run, at_m = _run_at(spans, form.site, direction), to_mm(form.site.low_m)
            leads_to = _inside(run, at_m, ways) if run.span.zone else _outside(spans, joints, run, at_m)
            found[form.name] = Distant(
                form.name, terminal(form.control), leads_to, form, terminal(form.lit), form.sighting_m
            )
    return found


_Leads = tuple[tuple[str, str | None, tuple[Lie, ...], float], ...]


def _inside(run: Run, at_m: float, ways: Sequence[Way]) -> _Leads:
    piece = run.piece
    return tuple(
        (way.exit, way.zone, way.lies, way.length_m - (way.distance_to(Piece(piece.track, at_m, at_m)) or 0))
        for way in ways
        if piece in way.pieces
    )


def _outside(spans: Spans, joints: Mapping[Cut, Joint], run: Run, at_m: float) -> _Leads:
    distance_m, seen = abs(run.piece.to_m - at_m), set()
    while run.end not in joints:
        steps = spans.steps(run)
        if not steps or not (onward := steps[0].run) or onward in seen:
            return ()
        seen.add(run := onward)
        distance_m += run.piece.length_m
    return ((joints[run.end].name, None, (), distance_m),)
