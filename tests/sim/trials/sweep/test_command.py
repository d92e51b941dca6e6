import csv
import json
import os
import re
import signal
import subprocess
from html.parser import HTMLParser
from pathlib import Path

import pytest

from tests.bench import WAYSIDE, until, wayside
from tests.sim.trials.cluster import Cluster, started
from tests.sim.trials.sweep.toy import HEAD, LADDER, LAYOUT, TRAIN, planned, swept, toy_site
from wayside.files.diagnostics import InputError
from wayside_sim.trials.suite import find_scenarios
from wayside_sim.trials.workers.bundle import WorkAborted

WHY = "=SUM(A1) <script>alert(1)</script> & so on"
HAZARDS = f"""format: 1
hazards:
  - {{fault: loss_of_shunt, on: WT, worst: {{warning_time: 0s}}, why: "{WHY}"}}
"""
SOME = ("sweep", "site/sweep.yaml", "--only", "*T loss_of_shunt", "--sample", "60", "--json")


@pytest.fixture(scope="module")
def sampled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sweep")
    toy_site(folder / "site", hazards=HAZARDS)
    return folder, wayside(*SOME, "--jobs", "1", cwd=folder)


def results(folder):
    return {path.name: path.read_bytes() for path in (folder / "sweep-results").rglob("*.*")}


def test_it_says_how_many_cases_there_are_and_prints_each_as_json(sampled):
    folder, done = sampled
    cases = json.loads(done.stdout)["cases"]
    assert done.returncode == 1 and done.stderr.startswith("site-sweep: 60 cases, of 3 faults at ")
    assert len(cases) == 60 and {case["verdict"] for case in cases} == {"safe", "latent", "dangerous"}
    for case in cases:
        (fault,) = case["faults"]
        assert (fault["fault"], fault["value"], type(fault["at_s"])) == ("loss_of_shunt", None, float)
        assert case["accepted"] == (case["verdict"] == "dangerous" and fault["on"] == "WT")
        assert bool(case["file"] and (folder / case["file"]).is_file()) == (case["verdict"] == "dangerous")


@pytest.mark.long
def test_the_results_do_not_depend_on_how_the_work_is_spread(sampled, tmp_path):
    toy_site(tmp_path / "site", hazards=HAZARDS)
    assert wayside(*SOME, "--jobs", "3", cwd=tmp_path).stdout == sampled[1].stdout
    assert results(tmp_path) == results(sampled[0])


def test_the_table_has_a_row_for_each_fault_and_users_text_stays_text(sampled):
    folder, done = sampled
    printed = json.loads(done.stdout)
    with (folder / printed["table"]).open(encoding="utf-8-sig", newline="") as file:
        rows = {row["part"]: row for row in csv.DictReader(file)}
    assert {part: row["verdict"] for part, row in rows.items()} == {
        "WT": "accepted",
        "IT": "dangerous",
        "ET": "dangerous",
    }
    assert sum(int(row["cases"]) for row in rows.values()) == 60
    assert rows["WT"]["accepted_because"] == f"'{WHY}"
    assert re.search(r"reached road after 0\.\d+ s of warning", rows["ET"]["worst_result"])

    tags, texts = [], []
    page = HTMLParser()
    page.handle_starttag, page.handle_data = lambda *tag: tags.append(tag), texts.append
    page.feed((folder / printed["page"]).read_text())
    assert WHY in texts and "script" not in dict(tags)
    assert "This is a sample, drawn by the seed 0." in texts and "not certified" in " ".join(texts)
    assert "3 failure modes, each by its gravest case: 2 dangerous, 1 accepted, 0 latent, 0 safe." in texts
    assert "0 s: train: T1, at: 600m, toward: west, speed: 20m/s" in texts
    assert "warning_time: " in " ".join(texts) and "gate_lead" not in " ".join(texts)
    links = [dict(attributes)["href"] for tag, attributes in tags if tag == "a"]
    assert links and all((folder / "sweep-results" / link).is_file() for link in links)


def test_a_sites_tests_leave_out_the_saved_cases_unless_their_folder_is_named(sampled):
    folder, done = sampled
    saved = {folder / case["file"] for case in json.loads(done.stdout)["cases"] if case["file"]}
    assert find_scenarios([folder]) == [folder / "site/sweep.yaml"]
    assert set(find_scenarios([folder / "sweep-results"])) == saved
    assert set(find_scenarios([folder / "sweep-results/accepted"])) < saved


def test_a_sweep_whose_dangers_are_all_accepted_exits_0(tmp_path):
    toy_site(tmp_path, hazards=HAZARDS)
    done = wayside("sweep", "sweep.yaml", "--only", "wt loss*", "--sample", "12", "--jobs", "1", cwd=tmp_path)
    assert done.returncode == 0
    assert re.fullmatch(
        r"12 cases: \d+ safe, \d+ latent, [1-9]\d* accepted, 0 dangerous", done.stdout.splitlines()[-1]
    )


@pytest.mark.parametrize(
    "steps, message",
    [
        ([TRAIN, "{fault: dark, on: lights}"], r"sweep.yaml:8:.*the scenario has a fault already"),
        ([TRAIN, "meanwhile: [lose_link: hut]"], r"sweep.yaml:8:.*the scenario has a fault already"),
        ([TRAIN, "controller: restart"], r"sweep.yaml:8:.*the scenario has a fault already"),
        ([TRAIN, "expect: not XR"], r"fails with no fault: .*expected 'not XR'"),
        ([TRAIN.replace("20m/s", "40m/s"), "until: T1.gone"], r"fails with no fault: .*12.\d+ s of warning"),
        ([TRAIN.replace("20m/s", "40m/s")], r"fails with no fault: .*12.\d+ s of warning"),
        (["excuse: warning_time", TRAIN.replace("20m/s", "40m/s"), "until: T1.gone"], "fails with no fault"),
        ([TRAIN, "wait: 3h"], "the story takes 3h, and the limit is 2h"),
        (["wait: 10s"], "no step of the scenario acts"),
    ],
)
def test_a_scenario_that_is_no_ordinary_story_is_refused_with_the_reason(steps, message, tmp_path):
    with pytest.raises(InputError, match=message):
        planned(toy_site(tmp_path, *steps))


def test_a_scenario_with_no_layout_is_refused(tmp_path):
    path = toy_site(tmp_path)
    path.write_text(HEAD.replace("layout: layout.yaml\n", "") + "  - expect: not XR\n")
    with pytest.raises(InputError, match="no layout, so no judge could object"):
        planned(path)


def test_a_layout_that_no_safety_judge_watches_is_refused(tmp_path):
    circuits_only = re.sub(r".*\{(road|lights):.*\n", "", LAYOUT)
    with pytest.raises(InputError, match="nothing that a safety judge watches"):
        planned(toy_site(tmp_path, layout=circuits_only))


def test_a_story_that_leaves_a_danger_for_an_opposing_train_is_refused(tmp_path):
    held_for_good = LADDER.replace("WEST and not (IT and WT)", "WEST and not fell(ET)")
    with pytest.raises(
        InputError, match="with no fault: when a train from west follows it, from_west reached"
    ):
        planned(toy_site(tmp_path, ladder=held_for_good))


def test_a_site_that_is_dangerous_after_a_long_wait_with_no_fault_is_refused(tmp_path):
    sleepy = LADDER.replace("IT and (ET or EAST) and (WT or WEST)", '"IT and (ET or held(IT, 4min)) and WT"')
    with pytest.raises(WorkAborted, match=r"fails with no fault: after a long wait, T1.* reached road"):
        swept(toy_site(tmp_path, ladder=sleepy), "SPARE", sample=1)


def test_scenarios_of_one_name_are_told_apart_and_the_report_says_which_trains_were_left_out(tmp_path):
    toy_site(tmp_path / "a/site", ladder=LADDER.replace(" and (WT or WEST)", ""))
    toy_site(tmp_path / "b/site", "restore_link: hut")
    paths = ("a/site/sweep.yaml", "b/site/sweep.yaml")
    found = json.loads(
        wayside("sweep", *paths, "--sample", "1", "--jobs", "1", "--json", cwd=tmp_path).stdout
    )
    assert [case["scenario"] for case in found["cases"]] == ["site-sweep-1", "site-sweep-2"]
    one_way, no_train = found["left_out"]
    assert one_way.startswith("site-sweep-1: a train from west is left out: from_west reached road")
    assert no_train == "site-sweep-2: the story has no train, so none is tried"


def test_a_name_that_matches_no_fault_is_refused(tmp_path):
    done = wayside("sweep", toy_site(tmp_path), "--only", "IT", "--only", "XT", cwd=tmp_path)
    assert done.returncode == 2 and "no fault or part is named 'XT'" in done.stderr


def group_of(process):
    stats = (path.read_text().rpartition(")")[2].split() for path in Path("/proc").glob("[0-9]*/stat"))
    try:
        return [fields for fields in stats if fields[2] == str(process.pid) and fields[0] != "Z"]
    except OSError:  # one has just ended
        return [None]


@pytest.mark.long
def test_ctrl_c_reports_the_cases_so_far_and_leaves_no_process(tmp_path):
    large = LADDER + f"# {'x' * 100}\n" * 3000  # as a real site's jobs do, these overfill the workers' pipe
    words = [*WAYSIDE, "sweep", toy_site(tmp_path, ladder=large, hazards=HAZARDS), "--pairs", "--jobs", "2"]
    with started(*words, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as sweep:
        while not re.match(r"[\d,]+ of [\d,]+ cases", line := sweep.stderr.readline()):
            assert line
        os.killpg(sweep.pid, signal.SIGINT)
        out, err = sweep.communicate(timeout=120)
    done = re.search(r"It stopped early, after ([\d,]+) of", out)[1]
    assert sweep.returncode == 130 and f"\n{done} cases: " in out and "Traceback" not in err
    assert "no case meets" not in out and "stopped early" in next(tmp_path.glob("*/*.html")).read_text()
    until(lambda: not group_of(sweep), 60)


@pytest.mark.long
def test_a_dask_cluster_with_none_of_the_files_gives_the_same(sampled, tmp_path):
    with Cluster() as cluster:
        address = cluster.start(tmp_path / "bare")
        toy_site(tmp_path / "site", hazards=HAZARDS)
        assert wayside(*SOME, "--scheduler", address, cwd=tmp_path, timeout=300).stdout == sampled[1].stdout
