"""A Program's rungs as statements, with its ladder blocks expanded in place."""

from collections import defaultdict

from wayside.files.diagnostics import Place, Report
from wayside.files.names import own_name
from wayside.iec import codes
from wayside.iec.exporter.expressions import ExpressionTranslator, NotExportable
from wayside.iec.exporter.signals import PlcSignals, is_exported
from wayside.iec.names import STANDARD_BLOCKS
from wayside.iec.statements import Assignment, BlockCall, Ref, Use, Variable
from wayside.language.blocks import BUILT_IN
from wayside.logic.build import FALSE, TRUE
from wayside.logic.expressions import Constant, Expression
from wayside.logic.operator_table import BOOL
from wayside.logic.program import CLAIM_KINDS, Program, Role, Rung, Slot
from wayside.logic.simplify import either, every, negation, select
from wayside.logic.status import ACKNOWLEDGE
from wayside.logic.steps import Assign, PythonCall


class RungTranslator:
    """Adds the statements of each rung in turn."""

    def __init__(self, program: Program, report: Report) -> None:
        self.program, self.report, self.signals = program, report, PlcSignals(program)
        self._latching = {alarm.name for alarm in program.alarms if alarm.latch}
        self._in_python = {step.rung for step in program.steps if isinstance(step, PythonCall)}
        self._ports: dict[int, list[Assign]] = defaultdict(list)
        for step in program.steps:
            if isinstance(step, Assign) and program.slots[step.target].role is Role.PORT:
                self._ports[step.rung].append(step)

    def run(self) -> PlcSignals:
        """What cannot be exported is in the report."""
        signals = self.signals
        if self.program.settled:
            message = "the ladder is settled, and a PLC solves its rungs once in each scan"
            advice = "Put the rungs in an order that needs one pass, and compare the two with 'wayside diff'."
            self.report.add(codes.NOT_EXPORTED, Place(self.program.file), message, advice)
            return signals
        for source in (each for each in self.program.inputs if not is_exported(each.type)):
            message = f"the input {source.name} is of type {source.type}"
            self.report.add(codes.NOT_EXPORTED, source.place, message)
        for index, rung in enumerate(self.program.rungs):
            try:
                if rung.kind == "block":
                    self._block(index, rung)
                elif rung.kind not in CLAIM_KINDS:
                    self._rung(rung)
            except NotExportable as error:
                self.report.add(codes.NOT_EXPORTED, error.place, f"{rung.kind} {rung.name}: {error}")
        signals.closing.append(Assignment(signals.first_scan.now, FALSE))
        return signals

    def _rung(self, rung: Rung) -> None:
        signals, slot = self.signals, self.program.signal(rung.name)
        assert slot
        if not is_exported(slot.type):
            raise NotExportable(rung.place, f"it is of type {slot.type}")
        variable, translator = signals.variable(slot), ExpressionTranslator(signals, rung)
        terms = translator.clauses()
        if rung.kind == "register":
            value = select(terms.get("when", TRUE), terms["value"], variable.now)
            if "on_error" in terms:
                value = translator.unless_it_faults(value, terms)
            signals.statements.append(Assignment(variable.now, value))
        elif rung.name in self._latching:
            acknowledge = self.program.signal(ACKNOWLEDGE.name)
            assert acknowledge
            stick = every(variable.now, negation(signals.value(acknowledge)))
            cause = terms["when"]
            if terms.keys() & {"pickup", "release"}:
                delayed = signals.add(Variable(f"{rung.name}_cause", variable.type, Use.INNER))
                self._coil(translator, delayed, terms)
                cause = delayed.now
            signals.statements.append(Assignment(variable.now, either(cause, stick)))
        else:
            self._coil(translator, variable, terms)
        signals.statements[-1].notes.append(rung.about)
        signals.solved.add(slot.index)

    def _coil(self, translator: ExpressionTranslator, coil: Variable, terms: dict[str, Expression]) -> None:
        fed, pickup, release = terms["when"], terms.get("pickup"), terms.get("release")
        may_start_up = not coil.starts_at_zero  # which a timer's Q cannot
        if pickup and not (release or may_start_up):
            translator.timer("TON", "pickup", fed, pickup, coil)
            return
        if release and not (pickup or may_start_up):
            translator.timer("TOF", "release", fed, release, coil)
            return
        if (pickup or release) and not isinstance(fed, Ref):
            fed = self.signals.coil(f"{coil.name}_fed", fed)
        picks, stays = fed, every(coil.now, fed) if pickup else FALSE
        if pickup:
            picks = translator.timer("TON", "pickup", fed, pickup, translator.temporary("picks"))
        if release:
            starved = every(coil.now, negation(fed))
            drops = translator.timer("TON", "release", starved, release, translator.temporary("drops"))
            stays = every(coil.now, negation(drops))
            if pickup:
                picks = every(negation(coil.now), picks)
        self.signals.statements.append(Assignment(coil.now, either(picks, stays)))

    def _block(self, index: int, rung: Rung) -> None:
        signals, kind, slots = self.signals, rung.block_type.strip().upper(), self.program.slots
        if index in self._in_python or (kind in BUILT_IN and kind not in STANDARD_BLOCKS):
            raise NotExportable(rung.place, f"IEC 61131-3 has no {kind}")
        terms = ExpressionTranslator(signals, rung).clauses()
        for step in self._ports[index]:
            port = slots[step.target]
            name = own_name(port.key)
            if name not in terms:
                terms[name] = terms["PT"] if (kind, name) == ("FLASHER", "PT_OFF") else step.value
            if kind not in BUILT_IN:
                self._port(port, terms[name])
        if kind == "F_TRIG":
            self._falling(rung, terms["CLK"])
        elif kind in BUILT_IN:
            pins = zip(BUILT_IN[kind].outputs, rung.outputs, strict=True)
            outputs = {pin: signals.variable(slots[each]).now for pin, each in pins}
            retain = slots[rung.outputs[0]].retain
            instance = signals.add(
                Variable(rung.name, BOOL, Use.LOCAL, retain=retain, iec_type=kind, original=rung.name)
            )
            inputs = {name: terms[name] for name in BUILT_IN[kind].inputs}
            signals.statements.append(BlockCall(instance, kind, inputs, outputs, [rung.about]))
            signals.solved.update(rung.outputs)

    def _falling(self, rung: Rung, clock: Expression) -> None:
        """Spelled out, since the standard block fires in the first scan if CLK is false."""
        signals = self.signals
        pulse = signals.variable(self.program.slots[rung.outputs[0]])
        if not isinstance(clock, Ref) or clock.variable is pulse:
            clock = signals.coil(f"{rung.name}_CLK", clock, Use.TEMPORARY)
        last = signals.add(Variable(f"{rung.name}_last", BOOL, Use.INNER, retain=pulse.retain))
        signals.statements.append(Assignment(pulse.now, every(last.now, negation(clock)), [rung.about]))
        signals.statements.append(Assignment(last.now, clock))
        signals.solved.update(rung.outputs)

    def _port(self, port: Slot, value: Expression) -> None:
        """A port that repeats what is settled for this scan needs no rung."""
        signals = self.signals
        source = self.program.signal(value.variable.original) if isinstance(value, Ref) else None
        settled = isinstance(value, Ref) and (
            source.index in signals.solved if source else value.variable.use is Use.CONSTANT
        )
        if port.index not in signals.values and (settled or isinstance(value, Constant)):
            signals.values[port.index] = value
        else:
            signals.statements.append(Assignment(signals.variable(port).now, value, [port.about]))
        signals.solved.add(port.index)
