"""`tables:` and `for ...:` keys, expanded before a file's own keys are read."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from wayside.files import codes
from wayside.files.declared_tables import declared_tables
from wayside.files.diagnostics import Refused, Report, quoted
from wayside.files.placeholders import MAX_REPEATS, PlaceholderScope, Record, words_of
from wayside.files.text import MAX_BYTES
from wayside.files.tree import Mapping, Node, Scalar, Sequence

_FOR = re.compile(r"for\s+(?:(\w+)\s+in\s+(.+)|(\w+)(?:\s+where\s+(.+))?)", re.IGNORECASE | re.DOTALL)
_ONE_WORD = re.compile(r"(?:[\w.]|\$\([^()]*\)|\$)+")
_PROSE = ("about", "error", "warning")


def expanded(
    top: Mapping, report: Report, model: Mapping | None = None, later: Iterable[str] = ()
) -> Mapping:
    """`model` is the file that this one is like. It gives the keys and the tables that this one lacks.

    The placeholders named in `later` are left for the caller to fill.
    """
    files = [model, top] if model else [top]
    tables = [found for each in files if (found := each.get("tables")) is not None]
    if model:
        taken = tuple(pair for pair in model.pairs if top.get(pair[0].text.casefold()) is None)
        top = Mapping(top.place, taken + _without(top, "like").pairs)
    if not tables and not _has_loop(top, set()):
        return top
    errors, scope = report.error_count, PlaceholderScope({}, {name: (f"$({name})",) for name in later})
    for each in tables:
        declared = declared_tables(each, report)
        scope = PlaceholderScope(scope.tables | declared.tables, scope.names | declared.names)
    if report.error_count == errors:
        top = _Expansion(report).mapping(_without(top, "tables"), scope)
    if report.error_count > errors:
        raise Refused  # what is left would only give errors that follow from these
    return top


def _without(node: Mapping, key: str) -> Mapping:
    return Mapping(node.place, tuple(pair for pair in node.pairs if pair[0].text.casefold() != key))


def _is_loop(key: Scalar) -> bool:
    return key.text[:4].casefold() == "for "


def _has_loop(node: Node, seen: set[int]) -> bool:
    if isinstance(node, Scalar) or id(node) in seen:
        return False
    seen.add(id(node))
    if isinstance(node, Sequence):
        return any(_has_loop(item, seen) for item in node.items)
    return any(_is_loop(key) or _has_loop(value, seen) for key, value in node.pairs)


class _Expansion:
    def __init__(self, report: Report) -> None:
        self.report, self.size, self.iterations = report, 0, 0

    def mapping(self, node: Mapping, scope: PlaceholderScope) -> Mapping:
        pairs: dict[str, tuple[Scalar, Node]] = {}
        for key, value in self._pairs(node, scope):
            if key.text.casefold() in pairs:
                self.report.add(codes.DUPLICATE_KEY, key.place, f"{quoted(key.text)} comes out twice")
            pairs[key.text.casefold()] = key, value
        return Mapping(node.place, tuple(pairs.values()))

    def _pairs(self, node: Node, scope: PlaceholderScope) -> Iterator[tuple[Scalar, Node]]:
        if not isinstance(node, Mapping):
            self.report.add(codes.SHAPE, node.place, "among keys, a 'for' takes keys")
            return
        for key, value in node.pairs:
            if _is_loop(key):
                for inner in self._iterations(key, scope):
                    yield from self._pairs(value, inner)
            elif names := self._texts(key, scope):
                filled = self._value(value, scope, prose=key.text.casefold() in _PROSE)
                if filled is not None:
                    yield replace(key, text=", ".join(names)), filled

    def _value(self, node: Node, scope: PlaceholderScope, *, prose: bool) -> Node | None:
        """None for a lone placeholder whose cell is empty: its key is then left out."""
        if isinstance(node, Mapping):
            return self.mapping(node, scope)
        if isinstance(node, Sequence):
            return Sequence(node.place, tuple(self._items(node, scope)))
        if prose:
            return replace(
                node, text=re.sub(r"\$\([^()]*\)|\$\w+", lambda found: _listed(found[0], scope), node.text)
            )
        errors, texts = self.report.error_count, self._texts(node, scope)
        if len(texts) == 1:
            return replace(node, text=texts[0])
        if (texts or not _ONE_WORD.fullmatch(node.text)) and self.report.error_count == errors:
            message = f"{quoted(node.text)} gives {len(texts)} values here, and one is needed"
            self.report.add(codes.PLACEHOLDER, node.place, message, "Put it inside all( ), any( ) or [ ].")
        return None

    def _items(self, node: Node, scope: PlaceholderScope) -> Iterator[Node]:
        for item in node.items if isinstance(node, Sequence) else (node,):
            if isinstance(item, Scalar):
                yield from (replace(item, text=text) for text in self._texts(item, scope))
            elif isinstance(item, Sequence):
                yield Sequence(item.place, tuple(self._items(item, scope)))
            elif len(item.pairs) == 1 and _is_loop(item.pairs[0][0]):
                for inner in self._iterations(item.pairs[0][0], scope):
                    yield from self._items(item.pairs[0][1], inner)
            else:
                yield self.mapping(item, scope)

    def _texts(self, source: Scalar, scope: PlaceholderScope) -> list[str]:
        try:
            texts = scope.fill(source.text) if "$" in source.text else [source.text]
        except ValueError as error:
            self.report.add(codes.PLACEHOLDER, source.place, str(error))
            return []
        self.size += sum(map(len, texts)) + len(texts)
        if self.size > MAX_BYTES:
            raise self.report.refuse(
                codes.LIMIT, source.place, "repeated, the file passes the limit of 64 MB"
            )
        return texts

    def _iterations(self, key: Scalar, scope: PlaceholderScope) -> Iterator[PlaceholderScope]:
        try:
            records = _records(key.text, scope)
        except ValueError as error:
            self.report.add(codes.PLACEHOLDER, key.place, str(error))
            return
        self.iterations += len(records)
        if max(self.iterations, scope.repeats * len(records)) > MAX_REPEATS:
            raise self.report.refuse(
                codes.LIMIT, key.place, f"more repeats than the limit of {MAX_REPEATS:,}"
            )
        yield from (scope.within(record, len(records)) for record in records)


def _records(header: str, scope: PlaceholderScope) -> list[Record]:
    match = _FOR.fullmatch(header.strip())
    if not match:
        raise ValueError("write 'for TABLE:' or 'for NAME in WORDS:'")
    name, source, table, condition = match.groups()
    if table:
        return scope.records(table, condition)
    parts = re.findall(r"(?:\$\([^()]*\)|[^\s,])+", source)
    for part in parts:
        if part.casefold() in scope.names or part.casefold() in scope.tables:
            raise ValueError(
                f"{part} is a table: write 'for {name} in ${part}:', or 'for {part}:' if it has columns"
            )
    words, name = words_of(" ".join(text for part in parts for text in scope.fill(part))), name.casefold()
    return [
        {
            name: (word,),
            f"{name} previous": words[max(at - 1, 0) : at],
            f"{name} next": words[at + 1 : at + 2],
        }
        for at, word in enumerate(words)
    ]


def _listed(placeholder: str, scope: PlaceholderScope) -> str:
    """In prose a list is spelled out, and what names nothing stays as it was written."""
    try:
        return ", ".join(scope.words(placeholder[1:].strip("()")))
    except ValueError:
        return placeholder
