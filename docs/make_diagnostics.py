"""Writes diagnostics.md from the `codes` modules: python docs/make_diagnostics.py"""

from importlib import import_module
from pathlib import Path

from wayside.files.diagnostics import Code

ROOT = Path(__file__).resolve().parents[1]
INTRODUCTION = """# Diagnostics

```text
site.yaml:12:11: error L004: unknown name 'ISLND'
  Did you mean ISLAND?
```

A diagnostic gives the file, line and column, a code, what is wrong and what to do. In a CSV file the column
counts cells; for a `--set` option the line counts the options. One run reports all that it finds, up to 200.
An error stops the command with status 1, and a warning does not.

This page is written by `python docs/make_diagnostics.py`.
"""


def code_tables() -> list[tuple[str, list[Code]]]:
    tables = []
    for top in ("controller", "sim_plant"):
        for path in (ROOT / top).rglob("codes.py"):
            module = import_module(".".join(path.relative_to(ROOT / top).with_suffix("").parts))
            codes = [value for value in vars(module).values() if isinstance(value, Code)]
            title = (module.__doc__ or "").splitlines()[0].rstrip(".")
            tables.append((title, sorted(codes, key=lambda code: code.id)))
    return sorted(tables, key=lambda table: table[1][0].id)


def page() -> str:
    lines = [INTRODUCTION]
    for title, codes in code_tables():
        lines += [f"## {title}", "", "| code | kind | meaning | what to do |", "|---|---|---|---|"]
        for code in codes:
            cells = (code.id, code.severity, code.meaning, code.advice)
            lines.append("| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |")
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    (ROOT / "docs/diagnostics.md").write_text(page())
