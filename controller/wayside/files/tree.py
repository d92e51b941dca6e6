"""YAML as a tree of located text.

It is built from the parser's events, since a loader has by then turned `ON` into true and `! A` into `A`.
"""

import re
from contextlib import suppress
from pathlib import Path
from typing import Any

import yaml

from wayside.files import codes
from wayside.files.diagnostics import Place, Refused, Report, quoted
from wayside.files.nodes import lasting
from wayside.files.text import MAX_BYTES, read_text

MAX_DEPTH = 64
_TOO_DEEP = f"YAML nested deeper than the limit of {MAX_DEPTH}"
_LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
_GLUED_COMMENT = re.compile(r"\s+#(\w+)")


@lasting
class Scalar:
    """A single YAML value, as the text that was written. `plain` means unquoted."""

    place: Place
    text: str
    plain: bool = True
    anchored: bool = False
    comment_word: str = ""  # the B of `A #B`, which its writer may have meant as a contact
    folds: tuple[tuple[int, Place], ...] = ()  # over several lines: each line's offset in the text, and place

    def place_of(self, offset: int) -> Place:
        """The place of one character. After an escape or a placeholder it is only near."""
        if self.folds:
            for start, (file, line, column) in reversed(self.folds):
                if start <= offset:
                    return Place(file, line, column + offset - start)
        file, line, column = self.place
        return tuple.__new__(Place, (file, line, column + offset + (not self.plain)))  # twice as quick


@lasting
class Sequence:
    """A YAML list."""

    place: Place
    items: tuple["Node", ...]


@lasting
class Mapping:
    """A YAML mapping, in the order written. Keys match in any letter case."""

    place: Place
    pairs: tuple[tuple[Scalar, "Node"], ...]

    def get(self, key: str) -> "Node | None":
        return next((value for name, value in self.pairs if name.text.casefold() == key), None)


Node = Scalar | Sequence | Mapping


def is_empty(node: Node) -> bool:
    """Nothing, or YAML's words for it. Ask only where a name cannot stand: NULL is a name."""
    return isinstance(node, Scalar) and node.plain and node.text in ("", "~", "null")


def read_tree(path: Path, report: Report, named_at: Place | None = None) -> Node:
    return parse_tree(read_text(path, report, named_at), str(path), report)


def parse_tree(text: str, file: str, report: Report) -> Node:
    try:
        return _Builder(text, file, report).document()
    except yaml.MarkedYAMLError as error:
        raise _syntax_error(error, text, file, report) from None
    except yaml.reader.ReaderError:
        control = yaml.reader.Reader.NON_PRINTABLE.search(text)
        at = control.start() if control else 0
        place = Place(file, text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at))
        raise report.refuse(codes.SYNTAX, place, f"a control character, {text[at]!r}", "Remove it.") from None


def _syntax_error(error: yaml.MarkedYAMLError, text: str, file: str, report: Report) -> Refused:
    mark = error.problem_mark or error.context_mark
    place = Place(file, mark.line + 1, mark.column + 1) if mark else Place(file)
    line = "".join(text.split("\n")[place.line - 1 : place.line])
    if "nesting" in (error.problem or ""):  # the parser looks ahead, and meets its own limit first
        return report.refuse(codes.LIMIT, place, _TOO_DEEP)
    if "tag" in (error.context or "") or "tag handle" in (error.problem or ""):
        return report.refuse(codes.TAG, place, "'!' starts a YAML tag")
    if "anchor" in (error.context or "") or "alias" in (error.context or ""):
        return report.refuse(codes.ANCHOR, place, "'&' or '*' cannot start a value")
    if re.match(r" *[\t\xa0]", line):
        return report.refuse(codes.SYNTAX, place, "indented with a tab or a no-break space", "Use spaces.")
    begun = error.context_mark
    within = f" ({error.context} from line {begun.line + 1})" if error.context and begun else ""
    return report.refuse(codes.SYNTAX, place, f"{error.problem}{within}")


class _Builder:
    def __init__(self, text: str, file: str, report: Report) -> None:
        self.events = yaml.parse(text, Loader=_LOADER)
        self.lines = text.split("\n")
        self.has_glued_comments = bool(re.search(r"#\w", text))
        self.file, self.report = file, report
        self.anchors: dict[str, tuple[Node, int]] = {}
        self.unused_anchors: dict[int, tuple[str, Place]] = {}
        self.expanded_size = 0

    def document(self) -> Node:
        documents = [self.node(event, 0) for event in self.events if isinstance(event, yaml.NodeEvent)]
        roots = [root for root in documents if not is_empty(root)]
        for name, place in self.unused_anchors.values():
            self.report.add(codes.ANCHOR, place, f"YAML would drop '&{name}' as an anchor")
        if not roots:
            raise self.report.refuse(codes.FORMAT, Place(self.file), "the file is empty")
        if len(roots) > 1:
            raise self.report.refuse(
                codes.SYNTAX, roots[1].place, "a second YAML document", "Remove the '---' before it."
            )
        return roots[0]

    def node(self, event: Any, depth: int) -> Node:
        place = Place(self.file, event.start_mark.line + 1, event.start_mark.column + 1)
        kind = type(event)
        if kind is yaml.AliasEvent:
            return self.alias(event.anchor, place)
        if event.tag is not None:
            self.report.add(codes.TAG, place, f"YAML would drop {quoted(event.tag)} as a tag")
        if depth > MAX_DEPTH:
            raise self.report.refuse(codes.LIMIT, place, _TOO_DEEP)
        size_before = self.expanded_size
        self.expanded_size += 1
        node: Node
        if kind is yaml.ScalarEvent:
            self.expanded_size += len(event.value)
            comment_word = self.comment_word(event) if self.has_glued_comments else ""
            folds = self.folds(event) if event.end_mark.line > event.start_mark.line else ()
            node = Scalar(place, event.value, not event.style, bool(event.anchor), comment_word, folds)
            if event.anchor:
                self.unused_anchors[id(node)] = event.anchor, place
        else:
            items = []
            while not isinstance(inner := next(self.events), yaml.CollectionEndEvent):
                items.append(self.node(inner, depth + 1))
            is_list = kind is yaml.SequenceStartEvent
            node = Sequence(place, tuple(items)) if is_list else self.mapping(place, items)
        if event.anchor:
            self.anchors[event.anchor] = node, self.expanded_size - size_before
        return node

    def folds(self, event: Any) -> tuple[tuple[int, Place], ...]:
        """Where each line after the first begins. It stops at a line that is not in the text as written."""
        start, end, text = event.start_mark, event.end_mark, event.value
        lines = self.lines[start.line : end.line + 1]
        if end.line >= len(self.lines):
            lines.append("")
        lines[-1] = lines[-1][: end.column - (event.style in ("'", '"'))]
        first = "" if event.style in (">", "|") else lines[0][start.column + bool(event.style) :]
        found, at = [], len(first.rstrip())
        for number, line in enumerate(lines[1:], start.line + 2):
            if words := line.strip():
                while text[at : at + 1].isspace():
                    at += 1
                if not text.startswith(words, at):
                    break
                found.append((at, Place(self.file, number, line.index(words) + 1)))
                at += len(words)
        return tuple(found)

    def comment_word(self, event: Any) -> str:
        end = event.end_mark
        if end.line >= len(self.lines):
            return ""
        glued = _GLUED_COMMENT.match(self.lines[end.line], end.column)
        return glued[1] if glued else ""

    def alias(self, name: str, place: Place) -> Node:
        if name not in self.anchors:
            raise self.report.refuse(codes.ANCHOR, place, f"'*{name}' is an alias of no earlier anchor")
        node, size = self.anchors[name]
        self.unused_anchors.pop(id(node), None)
        self.expanded_size += size
        if self.expanded_size > MAX_BYTES:
            raise self.report.refuse(
                codes.LIMIT, place, "with aliases expanded the file passes 64 MB, the limit"
            )
        return node

    def mapping(self, place: Place, items: list[Node]) -> Mapping:
        pairs: dict[str, tuple[Scalar, Node]] = {}
        for key, value in zip(items[::2], items[1::2], strict=True):
            if not isinstance(key, Scalar):
                self.report.add(codes.SHAPE, key.place, "a key must be a single word")
            elif (name := key.text.casefold()) not in pairs:
                pairs[name] = key, value
            elif pairs[name][0] is not key or pairs[name][1] is not value:  # aliases may repeat a whole pair
                message = f"{quoted(key.text)} is already given on line {pairs[name][0].place.line}"
                self.report.add(codes.DUPLICATE_KEY, key.place, message)
        if "<<" in pairs:
            with suppress(Refused):
                self.merge(pairs.pop("<<")[1], pairs)
        return Mapping(place, tuple(pairs.values()))

    def merge(self, merged: Node, pairs: dict[str, tuple[Scalar, Node]]) -> None:
        for source in merged.items if isinstance(merged, Sequence) else (merged,):
            if not isinstance(source, Mapping):
                raise self.report.refuse(codes.SHAPE, source.place, "'<<' takes a mapping or a list of them")
            for key, value in source.pairs:
                pairs.setdefault(key.text.casefold(), (key, value))
