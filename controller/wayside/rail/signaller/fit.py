"""Tells where a layout and a ladder disagree."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from wayside.plugin import Moment, Place, Report, Site
from wayside.rail.design.parts import controller_of
from wayside.rail.signaller import codes
from wayside.rail.signaller.interlocking import Circuit, Interlocking
from wayside.rail.signaller.marks import terminals_of
from wayside.rail.signaller.railway import read_railway

_MAX_TOLD = 10


def logic_of(site: Site) -> Moment:
    """Its names and contacts, with no values."""
    return Moment(site.program, (), {}, 0, 0)


def warn_of_misfits(path: Path, shared: bool, site: Site, place: Place, report: Report) -> None:
    railway = read_railway(path)
    if railway.trouble:
        report.add(codes.UNUSABLE_LAYOUT, place, railway.trouble)
        return
    for misfit in islice(misfits(Interlocking(railway, logic_of(site)), shared), _MAX_TOLD):
        report.add(codes.LAYOUT_MISFIT, place, misfit)


def misfits(site: Interlocking, shared: bool) -> Iterator[str]:
    """What another controller works is none."""
    logic, plan = site.logic, site.railway.plan
    fed = {wire.name for each in site.layout.equipment for wire in each.feeds()}
    needed = {each.name: list(map(site.terminal, terminals_of(each, fed))) for each in site.layout.equipment}
    known = [name for name, terminals in needed.items() if any(map(logic.has, terminals))]
    if any(needed.values()) and not known:
        yield "the ladder has no terminal of the layout's equipment"
        return
    owners = plan.controllers if plan else {}
    own = Counter(owners.get(name, "") for name in known).most_common(1)[0][0] if known else ""
    for name, terminals in needed.items():
        lacking = [each for each in terminals if not logic.has(each)]
        if lacking and (name in known or not (shared or owners.get(name, "") != own)):
            yield f"the ladder lacks {' and '.join(lacking)}, for the layout's {name}"
    if plan is None:
        if any(name.upper().endswith(".PROCEED") for name in logic.names()):
            yield f"the ladder has routes, and the layout is no track plan: {site.railway.plan_trouble}"
        return
    blocks = {name: site.blocks_clearing(name) for name in plan.signals if controller_of(plan, name) == own}
    is_designed = any(each.circuit is Circuit.ANSWERING for each in site.routes.values())
    for part in site.missing if is_designed else ():  # logic that is written by hand may leave routes out
        if blocks.get(part.route.entry):
            yield f"the ladder has no route from {part.route.entry} over {' '.join(part.route.zones)}"
    for signal, names in blocks.items():
        yield from (
            f"the layout has no route like {name}, from {signal}" for name in names if name not in site.routes
        )
