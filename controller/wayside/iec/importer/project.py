"""A project's POUs, variables and tasks, wherever its editor keeps them."""

import re
from dataclasses import dataclass, field

from wayside.files.diagnostics import Place, Report
from wayside.iec import codes
from wayside.iec.importer.document import Node
from wayside.iec.statements import EXTENSION


@dataclass(frozen=True, slots=True)
class Variable:
    name: str
    type: str  # as written
    section: str  # the tag of its list: inputVars, localVars, ...
    place: Place
    initial: Node | None = None
    address: str = ""
    constant: bool = False
    retain: bool = False
    about: str = ""
    original: str = ""


@dataclass(eq=False)
class Pou:
    name: str
    kind: str  # program, functionBlock or function
    place: Place
    variables: dict[str, Variable]  # by casefolded name
    bodies: list[Node] = field(default_factory=list)  # each is an LD, an ST, ...
    about: str = ""
    original: str = ""

    @property
    def drawn(self) -> bool:
        return bool(self.bodies) and all(body.tag in ("LD", "FBD") for body in self.bodies)


@dataclass
class Project:
    place: Place
    pous: dict[str, Pou]
    globals: dict[str, Variable]  # also as LIST.NAME
    aliases: dict[str, Node]  # the user's own data types
    tasks: list[list[Pou]]
    interval: str  # of the first task, as written
    on_events: dict[Pou, Node] = field(default_factory=dict)  # each with the task that an event starts


def read_project(root: Node, report: Report) -> Project:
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
            for variable in _variables(node):
                project.globals.setdefault(variable.name.casefold(), variable)
                project.globals[f"{name}.{variable.name.casefold()}"] = variable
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


def type_name(holder: Node | None) -> str:
    if holder is None or not holder.children:
        return ""
    type = holder.children[0]
    return type.get("name") if type.tag == "derived" else type.tag.upper()


def _original(node: Node) -> str:
    """Nothing once it has been renamed or copied in an editor, whose name is then the newer."""
    for data in (each for each in node.all("addData", "data") if each.get("name") == EXTENSION):
        if (original := data.first("original")) and original.get("of").casefold() == node.get(
            "name"
        ).casefold():
            return data.text("original")
    return ""


def _variables(section: Node) -> list[Variable]:
    return [
        Variable(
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


def _pou(node: Node, report: Report) -> Pou:
    about = node.text("documentation") or node.text("interface", "documentation")
    pou = Pou(node.get("name"), node.get("pouType"), node.place, {}, [], about, _original(node))
    for section in (child for interface in node.all("interface") for child in interface.children):
        found = _variables(section) if re.fullmatch(r"\w+Vars", section.tag) else []
        if section.tag == "returnType":
            found = [Variable(pou.name, type_name(section), "outputVars", section.place)]
        for variable in found:
            if pou.variables.setdefault(variable.name.casefold(), variable) is not variable:
                report.add(codes.BROKEN, variable.place, f"POU {pou.name} declares {variable.name} twice")
    for body in node.all("body"):
        chart = body.first("addData", "data", "CFC")  # it comes beside an empty ST
        languages = [each for each in body.children if each.tag not in ("addData", "documentation")]
        pou.bodies += [chart] if chart else languages
    return pou
