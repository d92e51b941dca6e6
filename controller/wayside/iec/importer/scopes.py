"""Variables as cells: each instance of a POU has its own, made when they are first named."""

import re
from dataclasses import dataclass, field, replace

from wayside.files.diagnostics import Place, quoted
from wayside.iec.importer.document import Node
from wayside.iec.importer.faults import Broken, Unsupported
from wayside.iec.importer.literals import RANGES, TYPES, literal_as
from wayside.iec.importer.project import Pou, Project, Variable, type_name
from wayside.iec.statements import Cell, Use

_STANDARD = {
    **dict.fromkeys(("TON", "TOF", "TP"), ("IN PT", "Q ET")),
    **dict.fromkeys(("R_TRIG", "F_TRIG"), ("CLK", "Q")),
    "CTU": ("CU R PV", "Q CV"),
    "CTD": ("CD LD PV", "Q CV"),
    "CTUD": ("CU CD R LD PV", "QU QD CV"),
    "SR": ("S1 R", "Q1"),
    "RS": ("S R1", "Q1"),
    "FLASHER": ("IN PT PT_OFF", "Q"),  # only as export wrote it
}
_CODESYS_PINS = {"reset": "r", "load": "ld", "set": "s", "set1": "s1", "reset1": "r1"}
_ADDRESS_TYPES = {"X": "BOOL", "B": "BYTE", "W": "WORD", "D": "DWORD", "L": "LWORD"}
_USES = {"inputVars": Use.INPUT, "outputVars": Use.OUTPUT, "globalVars": Use.SHARED, "inOutVars": Use.SHARED}


def standard_block(name: str, count: str = "INT") -> Pou:
    types = {"PV": count, "CV": count} | dict.fromkeys(("PT", "ET", "PT_OFF"), "TIME")
    variables = {
        pin.casefold(): Variable(pin, types.get(pin, "BOOL"), section, Place(""))
        for section, pins in zip(("inputVars", "outputVars"), _STANDARD[name], strict=True)
        for pin in pins.split()
    }
    return Pou(name, "standard", Place(""), variables)


def block_type(project: Project, written: str) -> Pou | None:
    """The user's own, or else a standard one, perhaps as Standard.TON or CTU_DINT."""
    if own := project.pous.get(written.casefold()):
        return own
    name = re.sub(r"^(TC2_)?STANDARD\.", "", written.upper())
    stem, _, count = name.partition("_")
    if stem.startswith("CT") and stem in _STANDARD and count in RANGES:
        return standard_block(stem, count)
    return standard_block(name) if name in _STANDARD and name != "FLASHER" else None


@dataclass
class Memory:
    """What all instances share."""

    project: Project
    cells: list[Cell] = field(default_factory=list)
    shared: dict[Variable | str, "Cell | Scope"] = field(default_factory=dict)  # also by address


@dataclass(eq=False)
class Scope:
    memory: Memory
    pou: Pou
    name: str = ""  # empty for what is imported by itself
    retain: bool = False
    about: str = ""
    initial: Node | None = None
    entries: dict[str, "Cell | Scope"] = field(default_factory=dict)
    calls: int = 0

    def pin(self, name: str) -> Variable:
        key = name.casefold()
        if self.pou.kind == "standard":
            key = _CODESYS_PINS.get(key, key)
        if self.pou.kind == "function" and key not in self.pou.variables and key in ("", "out"):
            key = self.pou.name.casefold()
        if key not in self.pou.variables:
            raise Broken(f"{self.pou.name} has no pin {quoted(name)}")
        return self.pou.variables[key]

    def cell(self, name: str) -> Cell:
        found = self.find(name)
        if isinstance(found, Scope):
            raise Broken(f"{name} is a block, and a variable is needed")
        return found

    def find(self, name: str) -> "Cell | Scope":
        key, shared = name.casefold(), self.memory.project.globals
        if found := self.entries.get(key):
            return found
        head, _, rest = name.partition(".")
        if name.startswith("%"):
            type = _ADDRESS_TYPES.get(name[2:3].upper(), "BOOL")
            variable = Variable(name[1:].replace(".", "_"), type, "globalVars", self.pou.place)
            return self.declare(replace(variable, address=name.upper()))
        if key in self.pou.variables:
            return self.declare(self.pou.variables[key])
        if key in shared:
            return self.declare(shared[key])
        if not rest:
            raise Broken(f"{quoted(name)} is not declared")
        if head.casefold() not in self.pou.variables and head.casefold() not in shared:
            head, _, rest = name.rpartition(".")
        if name.count(".") > 16 or isinstance(owner := self.find(head), Cell):
            raise Unsupported(f"{quoted(name)} is part of a word, which cannot be imported")
        return owner.find(rest if "." in rest else owner.pin(rest).name)

    def declare(self, variable: Variable) -> "Cell | Scope":
        key, shared = variable.name.casefold(), self.memory.shared
        own = self.pou.variables.get(key) is variable
        if variable.section == "externalVars":
            variable = self.memory.project.globals.get(key) or replace(variable, section="globalVars")
        address = re.sub(r"^(%[IQM])(?=\d)", r"\1X", variable.address) if "*" not in variable.address else ""
        if address or variable.section == "globalVars":
            identity = address or (variable if key in self.memory.project.globals else key)
            if identity not in shared:
                shared[identity] = self._made(replace(variable, address=address or variable.address), "")
            found = shared[identity]
        else:
            found = self._made(variable, self.name)
        if own:
            self.entries[key] = found
        return found

    def _made(self, variable: Variable, owner: str) -> "Cell | Scope":
        project, type, initial = self.memory.project, variable.type, variable.initial
        for _ in range(16):
            if alias := project.aliases.get(type.casefold()):
                type, initial = type_name(alias.first("baseType")), initial or alias.first("initialValue")
        for given in self.initial.all("structValue", "value") if self.initial else ():
            initial = given if given.get("member").casefold() == variable.name.casefold() else initial
        name = f"{owner}_{variable.name}" if owner else variable.name
        retain = variable.retain or (self.retain and bool(owner))
        if type.upper() not in TYPES:
            if (pou := block_type(project, type)) is None:
                raise Unsupported(f"{variable.name} is of the type {type or '?'}, which cannot be imported")
            return Scope(self.memory, pou, name, retain, variable.about, initial)
        cell = Cell(name, TYPES[type.upper()], self._use(variable, owner), None, retain, variable.about)
        cell.iec_type, cell.address, cell.original = type.upper(), variable.address, variable.original
        if (value := initial and initial.first("simpleValue")) and value.get("value"):
            cell.initial = literal_as(value.get("value"), cell.type).value
        self.memory.cells.append(cell)
        return cell

    def _use(self, variable: Variable, owner: str) -> Use:
        if variable.address[:2] in ("%I", "%Q"):
            return Use.INPUT if variable.address[1] == "I" else Use.OUTPUT
        if variable.constant and variable.section != "inputVars":
            return Use.CONSTANT
        passing = variable.section == "inputVars" or self.pou.kind == "function"
        if variable.section == "tempVars" or (owner and passing):
            return Use.PASSING
        if owner:
            return Use.INNER
        return Use.SHARED if variable.address else _USES.get(variable.section, Use.LOCAL)
