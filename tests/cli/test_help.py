import re
from collections import defaultdict

import typer.main

from tests.bench import wayside
from wayside.cli.app import build

COMMANDS = typer.main.get_command(build()).commands


def test_the_help_lists_every_command_once_with_a_whole_sentence():
    text = wayside("--help").stdout
    assert sorted(re.findall(r"^  ([a-z][a-z-]+)  ", text, re.MULTILINE)) == sorted(COMMANDS)
    assert "..." not in text.partition("\n")[2]


def test_options_that_commands_share_read_alike():
    wordings = defaultdict(set)
    for command in COMMANDS.values():
        for each in command.params:
            assert each.help, (command.name, each.opts)
            wordings[each.opts[0]].add((each.metavar, each.help))
    shared = ("--json", "--set", "--map", "--engine", "--timeout", "--from", "--to")
    assert {option: len(wordings[option]) for option in shared} == dict.fromkeys(shared, 1)
