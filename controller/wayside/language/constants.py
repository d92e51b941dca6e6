"""Expressions that are worked out as the ladder is read, from literals and parameters only."""

from wayside.files.diagnostics import Refused, Report, quoted
from wayside.files.names import name_parts
from wayside.files.tables import Table
from wayside.files.values import Type
from wayside.language import codes
from wayside.language.scope import LadderScope
from wayside.language.type_checker import TypeChecker
from wayside.logic.arithmetic import cause_of
from wayside.logic.evaluation import evaluate
from wayside.logic.expressions import Constant, Expression
from wayside.logic.program import Parameter, Slot, Stateful
from wayside.logic.syntax import Call, Name, Syntax, spell


class ConstantChecker(TypeChecker):
    """A type checker that knows a ladder's parameters, and refuses its signals."""

    def __init__(self, scope: LadderScope, report: Report) -> None:
        super().__init__(report)
        self.scope = scope

    def constant(self, syntax: Syntax, wanted: Type | None = None) -> Constant:
        expression = self.typed_as(syntax, wanted) if wanted else self.typed(syntax)
        try:
            return Constant(expression.type, evaluate(expression))
        except ArithmeticError as error:
            message = f"{quoted(spell(syntax))} cannot be worked out: {cause_of(error)}"
            advice = "Check its parameters."
            raise self.report.refuse(codes.NOT_CONSTANT, syntax.place, message, advice) from None

    def name(self, syntax: Name) -> Expression:
        head = name_parts(syntax.text.casefold())[0]
        if head == "sys" or (head in self.scope.entries and head not in self.scope.parameter_names):
            raise self._not_constant(syntax)
        found = self.scope.resolve(syntax.text, syntax.place, self.report)
        if isinstance(found, Slot):
            raise self._not_constant(syntax)
        return self.parameter(found, syntax)

    def parameter(self, parameter: Parameter, syntax: Name) -> Expression:
        if parameter.type is None or isinstance(parameter.value, Table):
            raise self.report.refuse(codes.TYPE, syntax.place, f"{syntax.text} is a table, not a value")
        if parameter.slot is not None:
            message = f"{syntax.text} is a setpoint, and a constant is needed here"
            advice = "Read it in a rung, or give it to a ladder block's parameter by its name alone."
            raise self.report.refuse(codes.SETPOINT, syntax.place, message, advice)
        return Constant(parameter.type, parameter.value)

    def stateful(self, function: Stateful, call: Call) -> Expression:
        raise self._not_constant(call)

    def _not_constant(self, syntax: Syntax) -> Refused:
        message = f"{quoted(spell(syntax))} is not a constant"
        return self.report.refuse(codes.NOT_CONSTANT, syntax.place, message)
