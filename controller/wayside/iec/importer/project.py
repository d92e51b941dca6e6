"""A project's POUs, variables and tasks, wherever its editor keeps them."""

import re
from dataclasses import dataclass, field

from wayside.files.diagnostics import Place, Report
from wayside.iec import codes
from wayside.iec.importer.document import XmlNode
from wayside.iec.statements import EXTENSION


@dataclass(frozen=True, slots=True)
class Declaration:
    """A variable as the file declares it."""

    name: str
    type: str  # as written
    section: str  # the tag of its list: inputVars, localVars, ...
    place: Place
    initial: XmlNode | None = None
    address: str = ""
    constant: bool = False
    retain: bool = False
    about: str = ""
    original: str = ""


@dataclass(eq=False)
class Pou:
    """A program, function block or function: a program organisation unit."""

    name: str
    kind: str  # program, functionBlock or function
    place: Place
    declarations: dict[str, Declaration]  # by casefolded name
    bodies: list[XmlNode] = field(default_factory=list)  # each is an LD, an ST, ...
    about: str = ""
    original: str = ""

    @property
    def drawn(self) -> bool:
        return bool(self.bodies) and all(body.tag in ("LD", "FBD") for body in self.bodies)


@dataclass
class Project:
    """What import needs of a PLCopen project."""

    place: Place
    pous: dict[str, Pou]
    globals: dict[str, Declaration]  # also as LIST.NAME
    aliases: dict[str, XmlNode]  # the user's own data types
    tasks: list[list[Pou]]
    interval: str  # of the first task, as written
    on_events: dict[Pou, XmlNode] = field(default_factory=dict)  # each with the task that an event starts


def read_project(root: XmlNode, report: Report) -> Project:
    if root.tag != "project":
        raise report.refuse(codes.NOT_XML, root.place, f"it holds <{root.tag}>, and not a PLCopen <project>")
    project = Project(root.place, {}, {}, {}, [], "")
    tasks = []
    # The CODESYS family keeps most of these in addData, and not where the schema has them.
    for node in root.within("pou", "globalVars", "dataType", "task"):
        name = node.get("name").casefold()
        if node.tag == "pou":
            if name in project.pous:
                report.add(codes.BROKEN, node.place, f"there are two POUs called {node.get('name')}")
            project.pous[name] = _pou(node, report)
        elif node.tag == "globalVars":
            for declared in _variables(node):
                project.globals.setdefault(declared.name.casefold(), declared)
                project.globals[f"{name}.{declared.name.casefold()}"] = declared
        elif node.tag == "dataType":
            project.aliases[name] = node
        else:
            tasks.append(node)
    for task in tasks:
        called = [(each.get("typeName") or each.get("name")).casefold() for each in task.all("pouInstance")]
        if programs := [project.pous[name] for name in called if name in project.pous]:
            project.tasks.append(programs)
            project.on_events |= dict.fromkeys(programs if task.get("single") else (), task)
            project.interval = project.interval or task.get("interval")
    return project


def type_name(holder: XmlNode | None) -> str:
    if holder is None or not holder.children:
        return ""
    type = holder.children[0]
    return type.get("name") if type.tag == "derived" else type.tag.upper()


def _original(node: XmlNode) -> str:
    """Nothing once it has been renamed or copied in an editor, whose name is then the newer."""
    for data in (each for each in node.all("addData", "data") if each.get("name") == EXTENSION):
        original = data.first("original")
        if original and original.get("of").casefold() == node.get("name").casefold():
            return data.text("original")
    return ""


def _variables(section: XmlNode) -> list[Declaration]:
    return [
        Declaration(
            node.get("name"),
            type_name(node.first("type")),
            section.tag,
            node.place,
            node.first("initialValue"),
            node.get("address").upper(),
            section.flag("constant"),
            section.flag("retain") or section.flag("persistent"),
            node.text("documentation"),
            _original(node),
        )
        for node in section.all("variable")
    ]


def _pou(node: XmlNode, report: Report) -> Pou:
    about = node.text("documentation") or node.text("interface", "documentation")
    pou = Pou(node.get("name"), node.get("pouType"), node.place, {}, [], about, _original(node))
    for section in (child for interface in node.all("interface") for child in interface.children):
        found = _variables(section) if re.fullmatch(r"\w+Vars", section.tag) else []
        if section.tag == "returnType":
            found = [Declaration(pou.name, type_name(section), "outputVars", section.place)]
        for declared in found:
            if pou.declarations.setdefault(declared.name.casefold(), declared) is not declared:
                report.add(codes.BROKEN, declared.place, f"POU {pou.name} declares {declared.name} twice")
    for body in node.all("body"):
        chart = body.first("addData", "data", "CFC")  # it comes beside an empty ST
        languages = [each for each in body.children if each.tag not in ("addData", "documentation")]
        pou.bodies += [chart] if chart else languages
    return pou
