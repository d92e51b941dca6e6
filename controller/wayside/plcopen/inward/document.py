"""XML as a tree that knows its lines. Namespaces are dropped, and nothing is fetched or expanded."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from xml.parsers import expat

from wayside.files import codes as file_codes
from wayside.files.diagnostics import Place, Report
from wayside.files.text import MOST_BYTES, decode_unmarked, marked_encoding
from wayside.plcopen import codes

MOST_NESTING = 200
_WIRING = ("connection", "connectionPointIn", "connectionPointOut")  # no diagnostic points at these
_LINE_BREAKS = ("p", "br", "div", "li")


@dataclass(slots=True, eq=False)
class Node:
    """Its last position or relPosition is among its attributes, as x and y."""

    tag: str
    attributes: dict[str, str]
    place: Place
    children: list["Node"]
    words: list[str]  # the whole document's text, of which this node holds a stretch
    start: int
    end: int = 0

    def get(self, attribute: str) -> str:
        return self.attributes.get(attribute, "").strip()

    def flag(self, attribute: str) -> bool:
        return self.get(attribute).casefold() in ("true", "1")

    def all(self, tag: str, *path: str) -> list["Node"]:
        found = [child for child in self.children if child.tag == tag]
        return [inner for child in found for inner in child.all(*path)] if path and found else found

    def first(self, *path: str) -> "Node | None":
        return next(iter(self.all(*path)), None)

    def text(self, *path: str) -> str:
        """On one line."""
        found = self.all(*path)
        return (
            " ".join(" ".join(["".join(node.words[node.start : node.end]) for node in found]).split())
            if found
            else ""
        )

    def within(self, *tags: str) -> Iterator["Node"]:
        """The outermost nodes with these tags, at any depth."""
        for child in self.children:
            if child.tag in tags:
                yield child
            else:
                yield from child.within(*tags)


def read_document(path: Path, report: Report) -> Node:
    here = Place(str(path))
    with path.open("rb") as file:
        data = file.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise report.refuse(file_codes.LIMIT, here, "the file is larger than the limit of 64 MB")
    try:
        text = _decoded(data)
    except UnicodeError:
        raise report.refuse(file_codes.ENCODING, here, "these bytes are not text") from None
    return parse(text, str(path), report)


def _decoded(data: bytes) -> str:
    """The bytes outrank the declaration, which stays as it was when a file is saved in another encoding."""
    if encoding := marked_encoding(data) or {b"<\0": "utf-16-le", b"\0<": "utf-16-be"}.get(data[:2]):
        return data.decode(encoding)
    with suppress(UnicodeError):
        return data.decode("utf-8")
    declared = re.match(
        rb"\s*<\?xml[^>]*encoding\s*=\s*['\"]((?:windows|iso|shift|gb|koi|euc)[-\w]*)", data, re.I
    )
    if declared:
        with suppress(UnicodeError, LookupError):
            return data.decode(declared[1].decode())
    return decode_unmarked(data)


def parse(text: str, file: str, report: Report) -> Node:
    parser, words = expat.ParserCreate(), list[str]()
    open_nodes = [Node("", {}, Place(file), [], words, 0)]
    parser.buffer_text = True
    start_of_xml = text.lstrip()
    skipped_lines = text.count("\n", 0, len(text) - len(start_of_xml))

    def place() -> Place:
        return Place(file, parser.CurrentLineNumber + skipped_lines, parser.CurrentColumnNumber + 1)

    def start(tag: str, attributes: dict[str, str]) -> None:
        if len(open_nodes) > MOST_NESTING:
            message = f"the XML is nested deeper than the limit of {MOST_NESTING}"
            raise report.refuse(file_codes.LIMIT, place(), message)
        node, tag = open_nodes[-1], tag.rpartition(":")[2] if ":" in tag else tag
        if tag == "position" or tag == "relPosition":  # half of a file, so they get no nodes
            node.attributes["x"], node.attributes["y"] = attributes.get("x", ""), attributes.get("y", "")
        else:
            if tag in _LINE_BREAKS:
                words.append(" ")
            parent, here = node, node.place if tag in _WIRING else place()
            parent.children.append(node := Node(tag, attributes, here, [], words, len(words)))
        open_nodes.append(node)

    def end(_: str) -> None:
        open_nodes.pop().end = len(words)

    def doctype(*_: object) -> None:
        raise report.refuse(codes.DOCTYPE, place(), "the file has a DOCTYPE, and entities are never expanded")

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler, parser.StartDoctypeDeclHandler = words.append, doctype
    try:
        parser.Parse(start_of_xml, True)
    except expat.ExpatError as error:
        at = Place(file, error.lineno + skipped_lines, error.offset + 1)
        raise report.refuse(codes.NOT_XML, at, f"this is not XML: {expat.ErrorString(error.code)}") from None
    return open_nodes[0].children[0]
