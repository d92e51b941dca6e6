import codecs
import os
from types import SimpleNamespace

import pytest

from wayside.files.diagnostics import Refused, Report
from wayside.files.text import decode, read_text, stream_lines

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252"]
TEXT = "<?xml encoding='koi8-r'?> “Ä” € &amp;\n"


@pytest.fixture(params=[None, "latin-1", "utf-16-le"], autouse=True)
def guesser(request, monkeypatch):
    """Every test also runs as if chardet were installed, and sure of an encoding."""
    chardet = request.param and SimpleNamespace(detect=lambda data: {"encoding": request.param})
    monkeypatch.setattr("bs4.dammit.chardet_module", chardet)


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_text_is_not_altered(encoding):
    assert decode(TEXT.encode(encoding)) == TEXT


@pytest.mark.parametrize("data", [b"", b"\xef\xbb\xbf"])
def test_an_empty_file_is_empty_text_and_logs_nothing(data, caplog):
    assert decode(data) == ""
    assert not caplog.records


@pytest.mark.parametrize(
    ("data", "line", "expected"),
    [
        (b"\xe4\n\n\x81\x8d\n", 3, "UTF-8 or Windows-1252"),
        (b"<?xml encoding='koi8-r'?>\n\x81", 2, "UTF-8 or Windows-1252"),
        (b"\xef\xbb\xbfa\n\xe4\n", 2, "utf-8"),
        ("a\nb".encode("utf-16")[:-1], 2, "utf-16-le"),
    ],
)
def test_bad_bytes_are_located_and_never_guessed_at(write, data, line, expected):
    report = Report()
    with pytest.raises(Refused):
        read_text(write("f", data), report)
    (found,) = report.diagnostics
    assert (found.place.line, found.message) == (line, f"these bytes are not {expected} text")


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_pipe_gives_each_line_as_soon_as_it_ends(encoding):
    reader, writer = os.pipe()
    os.set_blocking(reader, False)  # so that reading too far fails, rather than hangs
    encoder = codecs.getincrementalencoder(encoding)()
    with os.fdopen(reader, "rb") as stream, os.fdopen(writer, "wb", buffering=0) as pipe:
        lines = stream_lines(stream)
        for line in ("time,A\n", TEXT, "1,0\n"):
            pipe.write(encoder.encode(line))
            assert next(lines) == line
