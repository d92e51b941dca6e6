"""`$name` and `$(...)`: text drawn from tables. Every cell is a list of words, often of one."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from math import prod

from wayside.files.text import MAX_BYTES

MAX_REPEATS = 250_000
Words = tuple[str, ...]
Record = dict[str, Words]  # a table's row, by casefolded column

_TOKEN = re.compile(
    r"\$\$|\$\([^()]*\)|\$\w+|(?<![\w.])(?:all|any|at_most_one|min|max)\s*\(|[(),]|\w+|[^$\w(),]+|\$",
    re.IGNORECASE,
)
_COLUMN = re.compile(r"(other\s+)?(\w+)\.(\w+)(?:\s+where\s+(.+))?", re.IGNORECASE | re.DOTALL)
_FILTER = re.compile(r"(\w+(?:\s+or\s+\w+)*)\s+has\s+(\$?\w+)", re.IGNORECASE)


def words_of(cell: str) -> Words:
    """Spaces or commas separate the words, and 1..8 stands for eight of them. Raises ValueError."""
    found: list[str] = []
    for word in cell.replace(",", " ").split():
        if run := re.fullmatch(r"([0-9]{1,9})\.\.([0-9]{1,9})", word):
            numbers = range(int(run[1]), int(run[2]) + 1)
            if not 0 < len(numbers) <= MAX_REPEATS - len(found):
                raise ValueError(f"{word} must count upward, through at most {MAX_REPEATS:,} numbers")
            found += [str(number).zfill(len(run[1])) for number in numbers]
        elif word != "-":
            found.append(word)
    return tuple(found)


@dataclass(frozen=True)
class WordTable:
    """A table with named columns, whose cells are lists of words."""

    columns: Words
    records: tuple[Record, ...]
    _indexes: dict[str, dict[str, list[int]]] = field(default_factory=dict)

    def rows_with(self, column: str, word: str) -> list[int]:
        if column not in self._indexes:
            index = self._indexes[column] = {}
            for row, record in enumerate(self.records):
                for each in record[column]:
                    index.setdefault(each.casefold(), []).append(row)
        return self._indexes[column].get(word.casefold(), [])


@dataclass(frozen=True)
class PlaceholderScope:
    """What placeholders can name at one point of a file. Its methods raise ValueError with the cause."""

    tables: dict[str, WordTable]
    names: Record  # lists, and the cells of the rows that enclosing loops are on
    rows: tuple[Record, ...] = ()
    repeats: int = 1

    def within(self, record: Record, count: int) -> "PlaceholderScope":
        return PlaceholderScope(self.tables, self.names | record, (*self.rows, record), self.repeats * count)

    def fill(self, text: str) -> list[str]:
        """The text once for each word of its lists. In all() and its like, only the argument repeats."""
        return self._repeated(self._pieces(iter(_TOKEN.findall(text)), in_call=False)[0])

    def records(self, table: str, condition: str | None) -> list[Record]:
        found = self.tables.get(table.casefold())
        if found is None:
            raise ValueError(f"there is no table {table} with columns")
        if condition is None:
            return list(found.records)
        match = _FILTER.fullmatch(condition.strip())
        if not match:
            raise ValueError(f"write 'where COLUMN has $name', not 'where {condition}'")
        columns = [self._column(table, name) for name in match[1].split()[::2]]
        words = self.words(match[2][1:]) if match[2][0] == "$" else (match[2],)
        rows = {row for column in columns for word in words for row in found.rows_with(column, word)}
        return [found.records[row] for row in sorted(rows)]

    def words(self, inside: str) -> Words:
        if match := _COLUMN.fullmatch(inside.strip()):
            other, table, name, condition = match.groups()
            records, column = self.records(table, condition), self._column(table, name)
            records = [each for each in records if not (other and any(each is row for row in self.rows))]
            return tuple(dict.fromkeys(word for record in records for word in record[column]))
        name, _, pick = " ".join(inside.casefold().split()).partition(" ")
        if (whole := f"{name} {pick}".strip()) in self.names:
            return self.names[whole]
        if name not in self.names:
            known = ", ".join(f"${each}" for each in self.names if " " not in each) or "none"
            raise ValueError(f"${inside.strip()} names nothing; the names here are: {known}")
        words = self.names[name]
        if pick == "last":
            return words[-1:]
        if not re.fullmatch(r"first|[1-9][0-9]{0,8}", pick):
            raise ValueError(f"$({inside}): a word of a list is picked by first, last or its number")
        return words[0 if pick == "first" else int(pick) - 1 :][:1]

    def _column(self, table: str, name: str) -> str:
        columns = self.tables[table.casefold()].columns
        if name.casefold() not in columns:
            raise ValueError(f"{table} has no column {name}; it has: {', '.join(columns)}")
        return name.casefold()

    def _pieces(self, tokens: Iterator[str], *, in_call: bool, nesting: int = 0) -> tuple[list[str], str]:
        """Up to the end of an argument, and the token that ended it. Calls within are filled already."""
        pieces, depth = list[str](), 0
        if nesting > 100:
            raise ValueError("calls are nested deeper than the limit of 100")
        for token in tokens:
            if in_call and not depth and token in (",", ")"):
                return pieces, token
            depth += (token == "(") - (token == ")")
            if token != "(" and token.endswith("("):
                arguments, end = [], ","
                while end == ",":
                    inner, end = self._pieces(tokens, in_call=True, nesting=nesting + 1)
                    arguments += [text.strip() for text in self._repeated(inner)]
                token = f"{token}{', '.join(arguments)}{end}"
            pieces.append(token)
        return pieces, ""

    def _repeated(self, pieces: list[str]) -> list[str]:
        names = [
            piece[1:].strip("()").casefold() if re.match(r"\$[\w(]", piece) else None for piece in pieces
        ]
        spelled = {name: piece for name, piece in zip(names, pieces, strict=True) if name is not None}
        lists = {name: self.words(piece[1:].strip("()")) for name, piece in spelled.items()}
        if prod(map(len, lists.values())) * self.repeats > 8 * MAX_REPEATS:
            raise ValueError(f"its lists give more than the limit of {8 * MAX_REPEATS:,} terms")
        if prod(map(len, lists.values())) * sum(map(len, pieces)) > MAX_BYTES:
            raise ValueError("repeated, it passes the limit of 64 MB")
        plain = ["$" if piece == "$$" else piece for piece in pieces]
        choices = (dict(zip(lists, words, strict=True)) for words in product(*lists.values()))
        return [
            "".join(piece if name is None else choice[name] for piece, name in zip(plain, names, strict=True))
            for choice in choices
        ]
