import re
import runpy
import shlex
import shutil

import pytest

import wayside as api
from tests.bench import wayside
from tests.manual import PAGES, ROOT, blocks


def test_the_diagnostics_page_is_current_and_no_code_is_used_twice():
    maker = runpy.run_path(str(ROOT / "docs/make_diagnostics.py"))
    ids = [code.id for _, codes in maker["code_tables"]() for code in codes]
    assert len(ids) == len(set(ids))
    assert (ROOT / "docs/diagnostics.md").read_text() == maker["page"](), (
        "run python docs/make_diagnostics.py"
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    prose = re.sub(r"^```.*?^```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


@pytest.mark.parametrize("text", blocks("ladders.md", "yaml"), ids=len)
def test_the_manuals_ladders_load(text, write):
    assert isinstance(api.load(write("example.yaml", text)), api.Logic)


def test_the_trace_example_plays(tmp_path, write):
    shutil.copytree(ROOT / "ladder", tmp_path / "ladder")
    write("train.csv", *blocks("tracing.md", "csv"))
    done = wayside(*shlex.split(*blocks("tracing.md", "sh"))[1:], cwd=tmp_path)
    assert done.stdout.split() == [
        "time,XR,MEN",
        "0,0,0",
        "10,1,0",
        "15,0,0",
        "20,0,1",
        "30,0,1",
        "70,1,1",
        "80,0,0",
    ]


def test_the_python_example_passes(write, monkeypatch):
    monkeypatch.chdir(ROOT)
    runpy.run_path(str(write("example.py", *blocks("tracing.md", "python"))))[
        "test_a_train_starts_the_warning"
    ]()
