"""Short ways to write a ladder in a test, and to see what comes of it."""

import textwrap

import pytest

import wayside
from wayside.files.diagnostics import Report
from wayside.language.load import compile_program
from wayside.language.parameters import command_line_settings


class Ladders:
    def __init__(self, write):
        self.write = write

    def file(self, text, name="l.yaml"):
        return self.write(name, "format: 1\n" + textwrap.dedent(text).lstrip("\n"))

    def logic(self, text, **parameters):
        return wayside.load(self.file(text), parameters=parameters)

    def program(self, text, **settings):
        report = Report()
        program = compile_program(self.file(text), report, command_line_settings(settings))
        report.raise_errors()
        return program

    def diagnostics(self, text, **settings):
        report = Report()
        compile_program(self.file(text), report, command_line_settings(settings))
        return report.diagnostics

    def codes(self, text, **settings):
        return [found.code.id for found in self.diagnostics(text, **settings)]

    def errors(self, text, **settings):
        """Each as LINE:COLUMN CODE message."""
        return [
            f"{found.place.line}:{found.place.column} {found.code.id} {found.message}"
            for found in self.diagnostics(text, **settings)
            if found.code.severity == "error"
        ]


@pytest.fixture
def ladders(write):
    return Ladders(write)
