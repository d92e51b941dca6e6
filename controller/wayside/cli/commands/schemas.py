"""The `wayside schemas` command."""

from pathlib import Path
from typing import Annotated

import typer


def command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", file_okay=False, help="Where they go.")],
) -> None:
    """Write the JSON Schemas with which an editor completes and checks wayside's YAML files."""
    from wayside.cli.editor_schemas import write_schemas

    for path in write_schemas(folder).values():
        print(path)
