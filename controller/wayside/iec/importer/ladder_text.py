"""The ladder file, laid out as the shipped ones are."""

import re
from textwrap import wrap

from wayside.files.values import format_value
from wayside.iec.importer.idioms import DELAYS
from wayside.iec.importer.interface import Interface
from wayside.iec.importer.tidying import is_last, origin
from wayside.iec.statements import Call, Cell, FunctionResult, Ref, Use, Write, targets
from wayside.language.blocks import BUILT_IN
from wayside.logic.expressions import Constant, Expression
from wayside.logic.operator_table import BOOL, Op
from wayside.logic.printer import Printer
from wayside.logic.simplify import parts

_WIDTH = 110
_PLAIN = re.compile(r"[\w(][\w ().+*/<>=!'%;-]*(?<! )")


def scalar(text: str, *, commas: bool = False) -> str:
    """Any text as one YAML value. Commas may stand bare outside brackets."""
    if _PLAIN.fullmatch(text.replace(",", ";") if commas else text) and text.casefold() != "null":
        return text
    return '"' + "".join(_escaped(letter) for letter in text) + '"'


def _escaped(letter: str) -> str:
    return "\\" + letter if letter in '"\\' else letter if letter.isprintable() else f"\\U{ord(letter):08x}"


def entry(indent: str, key: str, text: str) -> list[str]:
    line = f"{indent}{key}: {scalar(text, commas=True)}"
    if len(line) <= _WIDTH or not text.isprintable():
        return [line]
    inner = " " * (len(indent) + 2)
    folded = wrap(text, _WIDTH - len(inner), break_long_words=False, break_on_hyphens=False)
    return [f"{indent}{key}: >-", *(inner + each for each in folded)]


def sentences(*notes: str) -> str:
    kept = [note for note in dict.fromkeys(notes) if note]
    return " ".join([note + "." * (note[-1] not in ".!?:;") for note in kept[:-1]] + kept[-1:])


def _flow(keys: dict[str, str]) -> str:
    return "{" + ", ".join(f"{key}: {scalar(text)}" for key, text in keys.items()) + "}"


def _address(cell: Cell) -> str:
    return f"At {cell.address}" if cell.address else ""


class LadderText:
    def __init__(self, interface: Interface) -> None:
        self._interface = interface
        self._solved: set[Ref] = set()
        self._spell = Printer(self._name_of, interface.names).text

    def text(self, about: str) -> str:
        found = self._interface
        lines = ["format: 1", *entry("", "about", about)]
        if found.inputs:
            declared = any(cell.use is Use.INPUT for cell in found.inputs)
            lines += ["", "inputs:", *(self._input(cell, declared) for cell in found.inputs)]
        names = ", ".join(scalar(found.name(cell)) for cell in found.outputs)
        outputs = wrap(f"outputs: [{names}]", _WIDTH, subsequent_indent=" " * 10, break_long_words=False)
        lines += ["", *outputs]
        if found.parameters:
            lines += ["", "parameters:", *map(self._parameter, found.parameters)]
        lines += ["", "rungs:" if found.statements else "rungs: []"]
        for statement in found.statements:
            lines += [*(self._block(statement) if isinstance(statement, Call) else self._rung(statement)), ""]
            self._solved.update(targets(statement))
        return "\n".join(lines).rstrip() + "\n"

    def _input(self, cell: Cell, others_declared: bool) -> str:
        """Beside declared inputs, a variable that nothing writes keeps its value unless it is wired."""
        keys = {} if cell.type is BOOL else {"type": str(cell.type)}
        if (cell.initial is not None and not cell.address.startswith("%I")) or (
            others_declared and cell.use is not Use.INPUT
        ):
            keys["default"] = format_value(cell.start.value, cell.type)
        if about := sentences(cell.about, _address(cell)):
            keys["about"] = about
        value = keys["type"] if list(keys) == ["type"] else _flow(keys) if keys else "bool"
        return f"  {scalar(self._interface.name(cell))}: {value}"

    def _parameter(self, cell: Cell) -> str:
        value = format_value(cell.start.value, cell.type)
        shown = _flow({"value": value, "about": cell.about}) if cell.about else value
        return f"  {scalar(self._interface.name(cell))}: {shown}"

    def _rung(self, write: Write) -> list[str]:
        cell, value, name = write.target.cell, write.value, self._interface.spelled[write.target]
        last = is_last(write.target) and cell.use is not Use.INPUT
        choice = parts(value, Op.SELECT)
        guarded = last and choice[2:] == (cell.at(0),)  # it keeps its value unless a condition holds
        keys = {"coil" if cell.type is BOOL and not guarded else "register": name}
        if last:
            keys["about"] = sentences(cell.about, *write.notes, _address(cell))
        else:
            meaning = f"{self._interface.name(cell)} at this point of the scan."
            keys["about"] = sentences(*write.notes, meaning)
        if isinstance(value, FunctionResult) and value.name in DELAYS.values():
            keys |= {"when": self._spell(value.arguments[0]), value.name: self._spell(value.arguments[1])}
        elif "coil" in keys:
            keys["when"] = self._spell(value)
        elif guarded:
            keys |= {"type": cell.type, "value": self._spell(choice[1]), "when": self._spell(choice[0])}
        else:
            keys |= {"type": cell.type, "value": self._spell(value)}
        keys["initial"] = self._spell(cell.start) if last and cell.initial else ""
        return _item(keys | {"retain": "true" * (last and cell.retain)})

    def _block(self, call: Call) -> list[str]:
        name, defaults = self._interface.name(call.instance), BUILT_IN[call.type].defaults
        about = sentences(call.instance.about, *call.notes)
        lines = _item(
            {"block": name, "about": about, "type": call.type, "retain": "true" * call.instance.retain}
        )
        given = {
            pin: self._spell(term)
            for pin, term in call.inputs.items()
            if not (isinstance(term, Constant) and term.value == getattr(defaults.get(pin), "value", None))
        }
        if len(line := f"    with: {_flow(given)}") <= _WIDTH:
            return [*lines, line]
        entries = [each for pin, text in given.items() for each in entry(" " * 6, pin, text)]
        return [*lines, "    with:", *entries]

    def _name_of(self, term: Expression) -> str:
        if isinstance(term, FunctionResult):
            return f"{term.name}({', '.join(map(self._spell, term.arguments))})"
        assert isinstance(term, Ref)
        name = self._interface.spelled[origin(term)]
        return f"previous({name})" if origin(term) != term and origin(term) in self._solved else name


def _item(keys: dict[str, str]) -> list[str]:
    lines = [line for key, text in keys.items() if text for line in entry("    ", key, text)]
    return ["  - " + lines[0].lstrip(), *lines[1:]]
