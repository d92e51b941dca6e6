"""The second pass: each rung, in the order of the scan, to its steps."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from wayside.files.diagnostics import Refused, Report, quoted
from wayside.files.names import block_of, name_parts, own_name
from wayside.files.tree import Scalar
from wayside.files.values import Type
from wayside.language import codes
from wayside.language.builder import read
from wayside.language.history import History
from wayside.language.ladder import (
    AlarmForm,
    AssumptionForm,
    BlockForm,
    ClaimForm,
    ClaimsForm,
    CoilForm,
    InvariantForm,
    ReachableForm,
    RegisterForm,
    RungOrder,
    Solve,
)
from wayside.language.library import LadderFile
from wayside.language.port_validity import feeding_inputs
from wayside.language.rung_checker import RungChecker
from wayside.language.scope import LadderScope
from wayside.language.settling import Settling
from wayside.logic.build import FALSE, TRUE, and_, not_, or_, zero
from wayside.logic.expressions import Constant, Expression, Read, slots_read
from wayside.logic.program import (
    CLAIM_KINDS,
    GIVEN_ROLES,
    Alarm,
    Clause,
    Contact,
    Invariant,
    Role,
    Rung,
    Slot,
)
from wayside.logic.status import ACKNOWLEDGE, ALARM_COUNTS
from wayside.logic.steps import Assign, Step


class _Claim(NamedTuple):
    role: Role
    part: str  # of its slot's key
    noun: str


_CLAIMS: dict[type, _Claim] = {
    InvariantForm: _Claim(Role.INVARIANT, "holds", "an invariant"),
    AssumptionForm: _Claim(Role.ASSUMPTION, "assumed", "an assumption"),
    ReachableForm: _Claim(Role.REACHABLE, "reached", "a reachable state"),
}


@dataclass
class _Clauses:
    """The expressions of the rung at hand."""

    file: LadderFile
    checker: RungChecker
    written: list[Clause] = field(default_factory=list)
    lowered: list[Expression] = field(default_factory=list)
    outputs: tuple[int, ...] = ()

    def required(self, key: str, source: Scalar, wanted: Type) -> Expression:
        """After an error it gives a stand-in, so that the rung's other keys are checked too."""
        with suppress(Refused):
            syntax = self.file.syntax(source, self.checker.report)
            self.lowered.append(self.checker.typed_as(syntax, wanted))
            self.written.append(Clause(key, syntax, tuple(self.checker.origins)))
            self.checker.origins.clear()
            return self.lowered[-1]
        return zero(wanted)

    def optional(self, key: str, source: Scalar | None, wanted: Type) -> Expression | None:
        return None if source is None else self.required(key, source, wanted)

    def delays(
        self, pickup: Scalar | None, release: Scalar | None
    ) -> tuple[Expression | None, Expression | None]:
        delays = (
            self.optional("pickup", pickup, Type.DURATION),
            self.optional("release", release, Type.DURATION),
        )
        for delay, source in zip(delays, (pickup, release), strict=True):
            if source and delay:
                self.checker.check_delay(delay, source.place)
        return delays


class Lowering:
    """Adds each rung's steps to the builder, and collects the rungs, alarms and claims."""

    def __init__(self, history: History, report: Report, order: RungOrder = iter) -> None:
        self._order = order
        self.history, self.builder, self.report = history, history.builder, report
        self.rungs: list[Rung] = []
        self.claimed: dict[Role, list[Invariant]] = {each.role: [] for each in _CLAIMS.values()}
        self.alarms: list[Alarm] = []
        self._never_run: set[int] = set()  # the rungs of claims files
        self._together: dict[int, int] = {}  # see Settling
        self.settling = Settling(history, self._together)
        self._fed_by_logic: set[int] = set()  # ports, as of a block that holds rules for the rungs round it

    def ladder(self, file: LadderFile, scope: LadderScope, claims: Iterable[ClaimsForm] = ()) -> None:
        for rung in self._order(file.form.rungs) if self.builder.settles else file.form.rungs:
            entry = scope.entries[rung.name.text.casefold()]
            if isinstance(rung, BlockForm) and isinstance(entry, LadderScope):
                self._block(rung, entry, file, scope)
            elif isinstance(rung, CoilForm) and isinstance(entry, Slot):
                self._coil(rung, entry, file, scope)
            elif isinstance(rung, RegisterForm) and isinstance(entry, Slot):
                self._register(rung, entry, file, scope)
        for alarm in file.form.alarms:
            if isinstance(entry := scope.entries[alarm.name.text.casefold()], Slot):
                self._alarm(alarm, entry, file, scope)
        self._claims(claims, file, scope)

    def finished_steps(self) -> tuple[Step, ...]:
        """All steps. A port's validity is set with its value, from the inputs that feed it by any path."""
        builder = self.builder
        done = Assign(0, self.history.first_scan.slot, FALSE)
        ports = {slot for slot in builder.validity if builder.slots[slot].role is Role.PORT}
        inputs = feeding_inputs(builder, ports, self.report) if ports else {}

        def validity(port: Step) -> Step:
            all_valid = and_(*(read(builder.validity[each]) for each in inputs[port.target]))
            return Assign(port.rung, builder.validity[port.target].index, all_valid)

        steps: list[Step] = []
        if builder.settles:
            self.settling.steps += [validity(step) for step in builder.steps if step.target in ports]
            self.settling.arrange(builder.steps)
            steps = self.settling.steps
        else:
            for step in builder.steps:
                steps.append(step)
                if step.target in ports:
                    steps.append(validity(step))
        return (*builder.opening, *steps, *builder.closing, done)

    @contextmanager
    def _rung(
        self,
        kind: str,
        name: Scalar,
        about: str,
        file: LadderFile,
        scope: LadderScope,
        block_type: str = "",
        owner: str = "",
    ) -> Iterator[_Clauses]:
        self.builder.rung = len(self.rungs)
        full_name = scope.prefix + name.text
        clauses = _Clauses(file, RungChecker(scope, self.report, self.history, owner or full_name))
        yield clauses
        contacts, lowered = tuple(clauses.checker.contacts), tuple(clauses.lowered)
        written = tuple(clauses.written)
        self.rungs.append(
            Rung(kind, full_name, name.place, about, written, contacts, block_type, lowered, clauses.outputs)
        )

    def _solved_once(self, first_rung: int = -1) -> None:
        """Keeps the last rung, or all from `first_rung` on, out of the passes of a settled ladder."""
        if self.builder.settles:
            rungs = range(len(self.rungs))[first_rung:]
            self._together.update(dict.fromkeys(rungs, rungs[0]))

    def _coil(self, rung: CoilForm, coil: Slot, file: LadderFile, scope: LadderScope) -> None:
        with self._rung("coil", rung.name, rung.about, file, scope) as clauses:
            when = clauses.required("when", rung.when, Type.BOOL)
            self.builder.relay(coil, when, *clauses.delays(rung.pickup, rung.release))
        self.builder.solved.add(coil.index)

    def _register(self, rung: RegisterForm, register: Slot, file: LadderFile, scope: LadderScope) -> None:
        with self._rung("register", rung.name, rung.about, file, scope) as clauses:
            on_error = clauses.optional("on_error", rung.on_error, rung.type)
            clauses.checker.has_on_error = on_error is not None
            when = clauses.optional("when", rung.when, Type.BOOL)
            if when is not None:
                clauses.checker.facts.append((when, True))
            value = clauses.required("value", rung.value, rung.type)
            self._assign(register, value, when, on_error, clauses.checker)
        self.builder.solved.add(register.index)
        keeps = when is not None or clauses.checker.hoisted_faults
        if self.builder.settles and (keeps or register.index in slots_read(*clauses.lowered)):
            self._solved_once()

    def _assign(
        self,
        slot: Slot,
        value: Expression,
        when: Expression | None,
        on_error: Expression | None,
        checker: RungChecker,
    ) -> None:
        if on_error is not None and (faults := checker.hoisted_faults):
            self.builder.assign(slot, on_error, or_(*faults))
            when = and_(not_(or_(*faults)), *([when] if when else []))
        self.builder.assign(slot, value, when, on_error)

    def _block(self, rung: BlockForm, block: LadderScope, file: LadderFile, scope: LadderScope) -> None:
        used = file.block_types.get(rung.type.text)
        given: dict[str, Constant | Read] = {}
        with self._rung("block", rung.name, rung.about, file, scope, rung.type.text) as clauses:
            clauses.outputs = tuple(block.outputs)
            for name, port in block.ports.items():
                source, default = rung.bindings.find(name), block.defaults.get(name)
                value: Expression = zero(port.type)
                if source is not None:
                    before = len(clauses.checker.contacts)
                    value = clauses.required(name, source, port.type)
                    if block.built_in and name in ("PT", "PT_OFF"):
                        clauses.checker.check_delay(value, source.place)
                    if self._logic_among(clauses.checker.contacts[before:], scope):
                        self._fed_by_logic.add(port.index)
                elif default is not None:
                    value = given[default] if isinstance(default, str) else default
                elif not rung.bindings.spelled(name):
                    message = f"the input {name} of {rung.name.text} is not bound"
                    self.report.add(codes.PORT, rung.at("with"), message)
                self.builder.assign(port, value)
                given[name] = value if isinstance(value, Constant) else read(port)
        self.builder.solved.update(port.index for port in block.ports.values())
        if isinstance(used, LadderFile):
            self._ladder_block(rung, used, block)
        elif block.built_in:
            outputs = {own_name(slot.key): slot for slot in block.outputs.values()}
            block.built_in.lower(self.builder, given, outputs)
            self.builder.solved.update(block.outputs)
            self._solved_once()

    def _ladder_block(self, rung: BlockForm, used: LadderFile, block: LadderScope) -> None:
        builder, first_rung = self.builder, len(self.rungs) - 1
        settles = builder.settles
        if used.solve is Solve.SETTLED and not settles:
            message = f"{used.path.name} is settled, and the ladder that uses it is solved once"
            self.report.add(codes.NOT_SETTLED, rung.type.place, message)
        builder.settles = settles and used.solve is not Solve.ONCE
        self.ladder(used, block)
        builder.settles = settles
        if used.solve is Solve.ONCE:
            self._solved_once(first_rung)
        elif settles and used.solve is None and (read_early := self._read_from_below(first_rung + 1, block)):
            message = f"{used.path.name} reads {read_early} from below, and here it is settled"
            self.report.add(codes.SETTLED_HERE, rung.type.place, message)

    def _read_from_below(self, first_rung: int, block: LadderScope) -> str:
        """A name in the block that one of its own rungs would see a scan late in a single pass."""
        below: set[str] = set()
        for rung in reversed(self.rungs[first_rung:]):
            name = rung.name.removeprefix(block.prefix)
            if rung.kind not in CLAIM_KINDS and not block_of(name):
                for contact in (each for each in rung.contacts if not each.late):
                    seen = self.builder.slots[contact.slot].key.removeprefix(block.prefix)
                    if name_parts(seen)[0] in below:
                        return seen
                below.add(name)
        return ""

    def _alarm(self, alarm: AlarmForm, slot: Slot, file: LadderFile, scope: LadderScope) -> None:
        with self._rung("alarm", alarm.name, alarm.about, file, scope) as clauses:
            when = clauses.required("when", alarm.when, Type.BOOL)
            # The delays are a slow relay's, so proofs, replay and skipped time need know nothing more.
            delays = clauses.delays(alarm.on_delay, alarm.off_delay)
            if alarm.latch:
                if any(delays):
                    cause = self.builder.memory(slot, "cause")
                    self.builder.relay(cause, when, *delays, owner=slot)
                    when = read(cause)
                acknowledged = self.builder.status_slot(ACKNOWLEDGE, alarm.at("latch"))
                self.builder.assign(slot, or_(when, and_(read(slot), not_(read(acknowledged)))))
            else:
                self.builder.relay(slot, when, *delays)
        self.builder.solved.add(slot.index)
        if alarm.latch:
            self._solved_once()
        self.alarms.append(Alarm(slot.key, slot.index, alarm.latch, slot.place, alarm.about, alarm.settings))

    def finished_alarms(self, outputs: Iterable[int]) -> tuple[Alarm, ...]:
        run = (rung for index, rung in enumerate(self.rungs) if index not in self._never_run)
        used = {*outputs, *(contact.slot for rung in run for contact in rung.contacts)}
        return tuple(replace(it, drops_alone=it.latch and it.slot not in used) for it in self.alarms)

    def _logic_among(self, contacts: Iterable[Contact], scope: LadderScope) -> list[Contact]:
        """The contacts that read more than this ladder's inputs."""
        return [each for each in contacts if not self._is_input(self.builder.slots[each.slot], scope)]

    def _is_input(self, slot: Slot, scope: LadderScope) -> bool:
        if slot.role is Role.STATUS:
            return slot.key not in ALARM_COUNTS
        own = not block_of(slot.key.removeprefix(scope.prefix))
        return slot.role in GIVEN_ROLES and own and slot.index not in self._fed_by_logic

    def _claims(self, further: Iterable[ClaimsForm], file: LadderFile, scope: LadderScope) -> None:
        names: set[tuple[type, str]] = set()
        claims = [(each, form is file.form) for form in (file.form, *further) for each in form.claims]
        for claim, runs in claims:
            name = claim.name
            if not name.text.strip() or not name.text.isprintable():
                message = f"{quoted(name.text)} is not a name"
                self.report.add(codes.NAME, name.place, message, "Use one line of text.")
            elif (type(claim), name.text.casefold()) in names:
                message = f"there is already {_CLAIMS[type(claim)].noun} {name.text}"
                self.report.add(codes.DECLARED_TWICE, name.place, message, "Rename one of them.")
            names.add((type(claim), name.text.casefold()))
            self._claim(claim, file, scope, runs=runs)
            if not runs:
                self._never_run.add(len(self.rungs) - 1)

    def _claim(self, claim: ClaimForm, file: LadderFile, scope: LadderScope, *, runs: bool) -> None:
        """One that the controller never `runs` must not fault, or a proof would leave out real scans."""
        name, place, errors = scope.prefix + claim.name.text, claim.name.place, self.report.error_count
        role, part, _ = _CLAIMS[type(claim)]
        key, source = ("when", claim.when) if isinstance(claim, ReachableForm) else ("holds", claim.holds)
        slot = self.builder.slot(f"{name}:{part}", Type.BOOL, role, place, initial=key == "holds")
        with self._rung(role.value, claim.name, claim.about, file, scope, owner=slot.key) as clauses:
            clauses.checker.inner, clauses.checker.has_on_error = True, not runs
            on_error = None if runs else TRUE if role is Role.ASSUMPTION else FALSE
            self._assign(slot, clauses.required(key, source, Type.BOOL), None, on_error, clauses.checker)
        self._solved_once()
        self.claimed[role].append(Invariant(name, slot.index, place, claim.about, len(self.rungs) - 1))
        logic = self._logic_among(self.rungs[-1].contacts, scope)
        if role is Role.INVARIANT and not logic and self.report.error_count == errors:
            message = f"the invariant {claim.name.text} speaks only of inputs"
            self.report.add(codes.INPUTS_ONLY, source.place, message)
        if role is Role.ASSUMPTION and logic and len(logic) == len(self.rungs[-1].contacts):
            message = f"the assumption {name} speaks only of what the logic decides"
            self.report.add(codes.ASSUMES_LOGIC, source.place, message)
