"""Bytes to text, however the file was saved."""

import codecs
import io
from collections.abc import Iterator
from pathlib import Path

from wayside.files import codes
from wayside.files.diagnostics import Place, Report

MAX_BYTES = 64 * 1024 * 1024
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def path_beside(file: str, written: str) -> Path:
    """A path that `file` names, perhaps with the backslashes of Windows."""
    return Path(file).parent / written.strip().replace("\\", "/")


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a file's first bytes declare."""
    return next((encoding for mark, encoding in _MARKS if start.startswith(mark)), None)


def decode_unmarked(data: bytes) -> str:
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        return data.decode("cp1252")


def read_text(path: Path, report: Report, named_at: Place | None = None) -> str:
    """The file's text with plain line ends. `named_at` is where another file named this one."""
    if str(path) in report.stored:
        return report.texts.setdefault(str(path), report.stored[str(path)])
    here = Place(str(path))
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise report.refuse(codes.UNREADABLE, named_at or here, f"cannot read {path}: {cause}") from None
    if len(data) > MAX_BYTES:
        raise report.refuse(codes.LIMIT, here, "the file is larger than the limit of 64 MB")
    encoding = marked_encoding(data)
    try:
        text = data.decode(encoding) if encoding else decode_unmarked(data)
    except UnicodeDecodeError as error:
        place = here._replace(line=data.count(b"\n", 0, error.start) + 1)
        expected = encoding or "UTF-8 or Windows-1252"
        raise report.refuse(codes.ENCODING, place, f"these bytes are not {expected} text") from None
    if "\0" in text:
        raise report.refuse(codes.ENCODING, here, "the file holds zero bytes: binary, or UTF-16 with no BOM")
    text = report.texts[str(path)] = text.removesuffix("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return text


def stream_lines(stream: io.BufferedReader) -> Iterator[str]:
    """The lines of a pipe, each as soon as it ends. A line past the size limit comes in pieces."""
    encoding = marked_encoding(stream.peek(4))
    text = io.TextIOWrapper(stream, encoding or "latin-1", errors="replace")
    while line := text.readline(MAX_BYTES):
        try:
            yield line if encoding or line.isascii() else decode_unmarked(line.encode("latin-1"))
        except UnicodeDecodeError:
            yield line
