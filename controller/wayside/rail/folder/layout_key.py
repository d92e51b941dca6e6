"""The line by which a designed map names its layout, for the signaller's panel."""

import json
import re
from dataclasses import replace

from wayside.rail.folder.map_update import MapUpdate
from wayside.rail.folder.yaml_lines import YamlLines


def with_layout(update: MapUpdate, path: str, written: str) -> MapUpdate:
    """`written` is the line that an earlier design wrote. A user's change to it stands."""
    is_plain = re.fullmatch(r"[\w./][\w./-]*", path)
    line, text = f"layout: {path if is_plain else json.dumps(path, ensure_ascii=False)}", update.text
    if written:
        text = re.sub(rf"(?m)^{re.escape(written)}$", lambda _: line, text)
    elif not YamlLines(text).has("layout"):
        text = re.sub(r"(?m)^(?=devices:)", lambda _: f"{line}\n", text, count=1)
    return replace(update, text=text, history=replace(update.history, layout=line))
