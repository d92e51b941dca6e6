"""A ladder file to a Program."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from wayside.files.diagnostics import InputError, Place, Refused, Report
from wayside.files.nodes import no_collection
from wayside.files.values import Type
from wayside.language import lone_latches
from wayside.language.builder import ProgramBuilder
from wayside.language.declarations import Declarations
from wayside.language.history import History
from wayside.language.ladder import RungOrder, Solve
from wayside.language.library import Library
from wayside.language.lowering import Lowering
from wayside.language.setting import Setting
from wayside.language.unused import warn_of_unused
from wayside.logic.expressions import Constant
from wayside.logic.program import Program, Role
from wayside.logic.syntax import room_to_recurse


@no_collection()
def compile_program(
    path: Path,
    report: Report,
    settings: Iterable[Setting] = (),
    watched: Iterable[str] = (),
    *,
    claims: Sequence[Path] = (),
    order: RungOrder = iter,
) -> Program | None:
    """None if the ladder has errors, which are then in the report.

    Of two settings of one parameter the later wins. `watched` names signals that are read from outside.
    `claims` are files of further claims about the ladder. `order` moves the rungs that are settled.
    """
    errors_before, read_before = report.error_count, set(report.texts)
    try:
        library = Library(report)
        file = library.read(path)
        more_claims = [library.read_claims(each) for each in dict.fromkeys(claims)]
    except Refused:
        return None
    builder = ProgramBuilder(settles=file.solve is Solve.SETTLED)
    declarations = Declarations(builder, report)
    with room_to_recurse():
        scope = declarations.site(file, settings)
        defaults = {name: each.value for name, each in scope.defaults.items() if isinstance(each, Constant)}
        inputs = tuple(builder.source(slot, defaults.get(name)) for name, slot in scope.ports.items())
        first_scan = builder.slot(":first_scan", Type.BOOL, Role.MEMORY, Place(str(path)), initial=True)
        lowering = Lowering(History(builder, first_scan), report, order)
        lowering.ladder(file, scope, more_claims)
    if report.error_count > errors_before:
        return None
    program = Program(
        file=str(path),
        about=file.form.about,
        steps=lowering.finished_steps(),
        slots=tuple(builder.slots),
        rungs=tuple(lowering.rungs),
        inputs=inputs,
        status=tuple(builder.status.values()),
        outputs=tuple(scope.outputs.values()),
        invariants=tuple(lowering.claimed[Role.INVARIANT]),
        assumptions=tuple(lowering.claimed[Role.ASSUMPTION]),
        reachable=tuple(lowering.claimed[Role.REACHABLE]),
        alarms=lowering.finished_alarms(scope.outputs),
        parameters=tuple(declarations.in_force),
        setpoints=tuple(builder.setpoints.values()),
        first_scan=first_scan.index,
        files=tuple(dict.fromkeys([str(path), *(each for each in report.texts if each not in read_before)])),
    )
    if builder.settles:
        program = lowering.settling.finished(program)
    if claims:
        lone_latches.check_claims(program, report)
    warn_of_unused(program, declarations.ladders, watched, report)
    return program


def load_program(
    path: Path, report: Report, settings: Iterable[Setting] = (), *, claims: Sequence[Path] = ()
) -> Program:
    """Raises InputError on any error in the report."""
    program = compile_program(path, report, settings, claims=claims)
    if program is None or report.error_count:
        raise InputError(report.diagnostics)
    return program
