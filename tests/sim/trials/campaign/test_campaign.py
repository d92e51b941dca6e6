import json
import os
import re
import shutil
import signal
import socket
import subprocess
from concurrent.futures import Executor, Future
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.bench import WAYSIDE, until, wayside
from tests.live import is_running
from tests.sim.conftest import LADDER, MAP
from tests.sim.ground import SCENARIOS
from tests.sim.trials.cluster import Cluster, started
from wayside.files.diagnostics import Report
from wayside_sim.trials.campaign.campaign import Campaign
from wayside_sim.trials.campaign.summary import MAX_LISTED, CampaignSummary, FailedRun
from wayside_sim.trials.campaign.worker import RunResult, run_seeds
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.results import ScenarioResult
from wayside_sim.trials.scenario import ScenarioTemplate
from wayside_sim.trials.workers import pools
from wayside_sim.trials.workers.bundle import ScenarioBundle, WorkAborted

# About one run in twenty waits too short a time for SLOW.
TRIAL = """format: 1
about: A <slow> relay & its patience
ladder: ladder.yaml
map: map.yaml
steps:
  - wait: 0s..20s
  - set: {B: true}
  - {until: SLOW, within: 2s..4.5s, timed: pickup}
"""
RUNS = "140"


def site_in(folder):
    (folder / "site").mkdir(parents=True)
    for name, text in (("ladder", LADDER), ("map", MAP), ("trial", TRIAL)):
        (folder / "site" / f"{name}.yaml").write_text(text)
    return folder


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    """The folder and the results of one process."""
    folder = site_in(tmp_path_factory.mktemp("campaign"))
    done = wayside("campaign", "site/trial.yaml", "--runs", RUNS, "--jobs", "1", "--json", cwd=folder)
    assert done.returncode == 1, done.stderr
    return folder, json.loads(done.stdout)


def written(folder):
    return {path.name: path.read_bytes() for path in (folder / "campaign-results").iterdir()}


@contextmanager
def under_way(folder, *options):
    """A campaign that has shown progress."""
    words = [*WAYSIDE, "campaign", "site/trial.yaml", *options]
    with started(*words, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        told = ""
        while not re.search(r"\d+ of \d+ runs, \d+ failed", told):
            line = process.stderr.readline()
            assert line, told
            told += line
        yield process


def workers_of(process):
    children = Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()
    return [int(pid) for pid in children if "spawn_main" in Path(f"/proc/{pid}/cmdline").read_text()]


def test_the_report_sums_up_the_runs_and_each_saved_failure_fails_again(undisturbed):
    folder, told = undisturbed
    template = ScenarioTemplate(folder / "site/trial.yaml", Report())
    results = {seed: run_lockstep(template.sample(seed)) for seed in range(int(RUNS))}
    times = sorted(each.measures["pickup"] for each in results.values() if each.passed)
    failed = [seed for seed, each in results.items() if not each.passed]
    pickup = told["measures"]["pickup"]
    assert 2 < told["failed"] == len(failed) and [each["seed"] for each in told["failures"]] == failed
    assert (pickup["runs"], pickup["min"], pickup["max"]) == (len(times), times[0], times[-1])
    assert pickup["median"] == times[(len(times) - 1) // 2]
    assert results[pickup["worst_seed"]].measures["pickup"] == times[-1]
    again = json.loads(wayside("test", "--json", folder / "campaign-results", cwd="/").stdout)["scenarios"]
    assert {each["name"]: each["failures"][0].split(": ", 1)[1] for each in again} == {
        f"site-trial-{seed}": results[seed].failures[0].split(": ", 1)[1] for seed in failed
    }
    plot = ElementTree.parse(folder / told["plot"])
    assert "A <slow> relay & its patience" in [each.text for each in plot.findall("{*}text")]
    assert len(plot.findall("{*}rect")) > 10


def test_a_killed_worker_loses_no_run_and_changes_no_result(undisturbed, tmp_path):
    with under_way(site_in(tmp_path), "--runs", RUNS, "--jobs", "2", "--json") as campaign:
        os.kill(workers_of(campaign)[0], signal.SIGKILL)
        out, err = campaign.communicate(timeout=300)
    assert json.loads(out) == undisturbed[1] and "Traceback" not in err
    assert written(tmp_path) == written(undisturbed[0])


def test_ctrl_c_reports_the_runs_so_far_and_leaves_no_worker(tmp_path):
    with under_way(site_in(tmp_path), "--runs", "1000000000", "--jobs", "2") as campaign:
        workers = workers_of(campaign)
        os.killpg(campaign.pid, signal.SIGINT)
        out, err = campaign.communicate(timeout=120)
    passed, failed, runs = re.search(r"(\d+) passed, (\d+) failed \(stopped after (\d+) of", out).groups()
    assert campaign.returncode == 130 and int(passed) + int(failed) == int(runs) > 0
    assert "pickup (s)" in out and "Traceback" not in err
    assert workers and not any(map(is_running, workers))


def test_workers_end_with_a_campaign_that_is_killed(tmp_path):
    with under_way(site_in(tmp_path), "--runs", "1000000000", "--jobs", "1") as campaign:
        (worker,) = workers_of(campaign)
    until(lambda: not is_running(worker), 60)


@pytest.mark.long
def test_a_dask_cluster_with_none_of_the_files_gives_the_same_though_a_worker_dies(undisturbed, tmp_path):
    with Cluster() as cluster:
        address = cluster.start(tmp_path / "bare")
        with under_way(site_in(tmp_path), "--runs", RUNS, "--scheduler", address, "--json") as campaign:
            cluster.first.kill()
            cluster.add_worker()
            out, err = campaign.communicate(timeout=300)
        assert json.loads(out) == undisturbed[1] and "Traceback" not in err
        assert written(tmp_path) == written(undisturbed[0])

        with under_way(tmp_path, "--runs", "1000000000", "--scheduler", address) as campaign:
            cluster.scheduler.kill()
            out, err = campaign.communicate(timeout=300)
        assert "stopped after" in out and "Traceback" not in err, err
        assert err.splitlines()[-1] == f"wayside: the scheduler at {address} was lost"


def test_a_scheduler_that_does_not_answer_is_one_line(monkeypatch, capfd):
    pytest.importorskip("distributed")
    monkeypatch.setattr(pools, "CONNECT_TIMEOUT_S", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        for asked, cause in ((address, "it does not answer"), ("127.0.0.1:x", "write tcp://HOST:PORT")):
            with pytest.raises(WorkAborted) as raised, pools.cluster_pool(asked):
                pass
            assert str(raised.value) == f"cannot reach a Dask scheduler at {asked}: {cause}"
    assert capfd.readouterr().err == ""


def test_a_web_server_in_place_of_a_scheduler_is_one_line_and_writes_nothing(tmp_path):
    pytest.importorskip("distributed")
    with socket.create_server(("127.0.0.1", 0)) as web:
        address = f"127.0.0.1:{web.getsockname()[1]}"
        words = [*WAYSIDE, "campaign", SCENARIOS / "motion_crossing/campaign.yaml", "--scheduler", address]
        with started(*words, cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as campaign:
            web.settimeout(120)
            with web.accept()[0] as line:
                line.sendall(b"HTTP/1.1 400 Bad Request\r\n\r\n")
                out, err = campaign.communicate(timeout=120)
    assert err == f"wayside: cannot reach a Dask scheduler at {address}: what answers is not one\n"
    assert (campaign.returncode, out, list(tmp_path.iterdir())) == (1, "", [])


def test_a_bundle_holds_the_files_of_every_option(tmp_path):
    site = site_in(tmp_path) / "site"
    (site / "other.yaml").write_text(LADDER.replace("DELAY: 2s", "DELAY: 1s"))
    (site / "trial.yaml").write_text(TRIAL.replace("ladder.yaml", "{one_of: [ladder.yaml, other.yaml]}"))
    template = ScenarioTemplate(site / "trial.yaml", Report())
    template.checked()
    bundle = ScenarioBundle.of(template)
    shutil.rmtree(site)
    assert {int(run.result.measures.get("pickup", 2)) for run in run_seeds(bundle, range(12))} == {1, 2}
    with pytest.raises(WorkAborted, match="a worker has wayside"):
        run_seeds(replace(bundle, release="0.0"), range(1))


def test_a_run_that_kills_every_worker_halts_the_campaign_and_is_named(tmp_path):
    class Doomed(Executor):
        def submit(self, _, seeds):
            future = Future()
            if 42 in seeds:
                future.set_exception(BrokenProcessPool())
            else:
                future.set_result([RunResult(seed, ScenarioResult("", "", []), 0.0) for seed in seeds])
            return future

    campaign = Campaign(ScenarioTemplate(site_in(tmp_path) / "site/trial.yaml", Report()), 1000)
    with pytest.raises(WorkAborted, match=r"8 workers in turn were lost on seed 42$"):
        list(campaign.play(pools.WorkerPool(Doomed(), lambda: 1, (BrokenProcessPool,)), tmp_path))


def test_a_summary_stays_bounded_and_does_not_depend_on_order():
    def summary_of(seeds):
        summary = CampaignSummary()
        for seed in seeds:
            summary.add(
                RunResult(
                    seed, ScenarioResult("", "", [], {"warning_time": 20 + (seed - 500) % 5000 / 1e4}), 0.0
                )
            )
            summary.add_failure(FailedRun(seed, [], Path()))
        return summary

    one, other = summary_of(range(10_000)), summary_of(reversed(range(10_000)))
    statistics = one.measures["warning_time"]
    assert (one.measures, one.listed_failures) == (other.measures, other.listed_failures)
    assert (len(statistics.counts), len(one.listed_failures), one.failed) == (51, MAX_LISTED, 10_000)
    assert (statistics.worst_seed, statistics.percentile(50), statistics.mean) == (500, 20.25, 20.24995)
