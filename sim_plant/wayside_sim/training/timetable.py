"""Reads a timetable, and checks it against the site that it is to drive."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from wayside.files.diagnostics import Place, Refused, Report
from wayside.files.forms import read_file
from wayside_sim.training.dispatcher import Arrival
from wayside_sim.training.journeys import Journey, journeys
from wayside_sim.trials import codes
from wayside_sim.trials.scenario import Scenario
from wayside_sim.trials.scope import ScenarioScope
from wayside_sim.trials.steps.step import all_steps
from wayside_sim.trials.steps.trains import Drive, PlaceTrain, declare_train
from wayside_sim.trials.timetable_file import DAY_US, MAX_TRAINS, Moment, Service, TimetableFile

_USUAL_M_S, _USUAL_M = 40 / 3.6, 100.0


@dataclass(frozen=True)
class Timetable:
    """Every train of a timetable, with its repeats written out."""

    arrivals: tuple[Arrival, ...] = ()
    start_us: int | None = None  # the time of day at the start


def line_speed_m_s(scenario: Scenario) -> float:
    """The layout's limit, or else the speed of the story's first train."""
    speeds = (
        each.speed_m_s for each in all_steps(scenario.form.steps) if isinstance(each, PlaceTrain | Drive)
    )
    return scenario.layout.practice.speed_m_s or next(filter(None, speeds), _USUAL_M_S)


def usual_length_m(scenario: Scenario) -> float:
    """Shorter if the story's trains are, since a small railway's platforms may hold no more."""
    lengths = (each.length_m for each in all_steps(scenario.form.steps) if isinstance(each, PlaceTrain))
    return min(_USUAL_M, max(lengths, default=_USUAL_M))


def load_timetable(path: Path, scenario: Scenario) -> Timetable:
    """Raises InputError."""
    report, timetable = Report(), Timetable()
    with suppress(Refused):
        file = read_file(TimetableFile.read, path, report)
        report.raise_errors()
        timetable = Timetable(tuple(_arrivals(file, scenario, report)), file.start_us)
    report.raise_errors()
    return timetable


def runs_of(file: TimetableFile, report: Report) -> list[tuple[int, Service, int]]:
    """In order of time: when from the start, its entry, and which repeat of that, or 0. Raises Refused."""
    runs: list[tuple[int, Service, int]] = []
    if not (file.trains or report.error_count):
        raise report.refuse(codes.TIMETABLE, file.at("trains"), "the timetable has no trains", "List some.")
    for service in file.trains:
        times_us = range(0)
        with suppress(Refused):
            times_us = _times_us(service, file, report)
        if len(runs) + len(times_us) > MAX_TRAINS:
            message = f"a timetable has {MAX_TRAINS} trains at most"
            raise report.refuse(
                codes.TIMETABLE, service.place, message, "Let it repeat less often, or end sooner."
            )
        runs += [(at_us, service, number * (len(times_us) > 1)) for number, at_us in enumerate(times_us, 1)]
    return sorted(runs, key=lambda run: run[0])


def _times_us(service: Service, file: TimetableFile, report: Report) -> range:
    def since_start_us(moment: Moment, place: Place) -> int:
        if not moment.is_of_day:
            return moment.time_us
        if file.start_us is None:
            advice = "Add 'start: 08:00' at the top, or write a time from the start, such as 90s."
            raise report.refuse(codes.TIMETABLE, place, "a time of day needs the timetable's 'start'", advice)
        # Past midnight it goes on into the next day. Just before the start, it is far more likely a slip.
        if 0 < file.start_us - moment.time_us <= DAY_US // 8:
            raise report.refuse(
                codes.TIMETABLE, place, "this is before the timetable's 'start'", "Start sooner."
            )
        return (moment.time_us - file.start_us) % DAY_US

    first_us, every_us = since_start_us(service.time, service.at("time")), service.every_us
    if bool(service.until) + bool(service.times) != bool(every_us):
        message = "a train that repeats has 'every', and one of 'until' and 'times'"
        raise report.refuse(codes.TIMETABLE, service.place, message, "Write 'every: 10min, times: 6'.")
    if not every_us:
        return range(first_us, first_us + 1)
    if not service.until:
        return range(first_us, first_us + every_us * (service.times or 1), every_us)
    if (last_us := since_start_us(service.until, service.at("until"))) < first_us:
        raise report.refuse(codes.TIMETABLE, service.at("until"), "'until' is before 'time'", "Correct one.")
    return range(first_us, last_us + 1, every_us)


def _arrivals(file: TimetableFile, scenario: Scenario, report: Report) -> Iterator[Arrival]:
    scope = ScenarioScope(scenario.controllers, scenario.layout, 0, report)
    offered, ways = journeys(scenario.layout), dict[int, Journey]()
    for service in file.trains:
        with suppress(Refused):
            ways[id(service)] = _journey(service, offered, scope)
    runs = runs_of(file, report)
    report.raise_errors()
    names = [f"{each.name}_{number}" if each.name and number else each.name for _, each, number in runs]
    for name, (_, service, _) in zip(names, runs, strict=True):
        if name:
            declare_train(name, service.at("train"), scope)
    numbered = (name for number in count(1) if not scope.kind_of(name := f"T{number}"))
    for name, (at_us, service, _) in zip(names, runs, strict=True):
        speed_m_s, due_us = service.speed_m_s or line_speed_m_s(scenario), scenario.form.settle_us + at_us
        length_m = service.length_m or usual_length_m(scenario)
        yield Arrival(name or next(numbered), ways[id(service)], speed_m_s, length_m, due_us, service.end)


def _journey(service: Service, offered: list[Journey], scope: ScenarioScope) -> Journey:
    start, end, via = (each.casefold() for each in (service.start, service.end, service.via))
    if end and end not in scope.layout.graph.nodes:
        raise scope.unknown("node", service.end, service.at("to"), scope.layout.graph.nodes)
    if via and via not in scope.layout.graph.tracks:
        raise scope.unknown("track", service.via, service.at("via"), scope.layout.tracks)
    for each in offered:
        leads_there = end in ("", each.end.casefold()) and via in ("", *map(str.casefold, each.via))
        if each.start.casefold() == start and (leads_there or not each.end):
            return each
    way = f"from {service.start}{f' to {service.end}' * bool(end)}{f' by {service.via}' * bool(via)}"
    advice = (
        f"Trains can run: {', '.join(each.name for each in offered) or 'nowhere, since there is no track'}."
    )
    raise scope.report.refuse(codes.TIMETABLE, service.at("from"), f"no train can run {way}", advice)
