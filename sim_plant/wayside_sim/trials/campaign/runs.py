"""What a worker is sent, and what it does with it. It opens none of the user's files."""

import time
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from threading import Lock
from typing import NamedTuple, Self

from wayside.engine.kinds import EngineKind, EngineUnavailable
from wayside.files.diagnostics import InputError, Report
from wayside_sim.trials.lockstep import run_lockstep
from wayside_sim.trials.scenario import Script
from wayside_sim.trials.suite import failed_to_load
from wayside_sim.trials.verdict import Result


class Halted(Exception):
    """The campaign cannot start or go on. The message is one line for the user."""


@dataclass(frozen=True)
class Brief:
    """A scenario, with the text of every file that any draw of it reads."""

    path: str
    settings: dict[str, str]
    engine: EngineKind | None
    texts: dict[str, str]
    leads: dict[str, str]
    release: str

    @classmethod
    def of(cls, script: Script) -> Self:
        """Of a script that has been checked, which is what reads its files."""
        texts, leads = dict(script.report.texts), dict(script.report.leads)
        return cls(str(script.path), script.settings, script.engine, texts, leads, version("wayside"))


class Run(NamedTuple):
    seed: int
    result: Result
    cpu_s: float


_turn = Lock()  # a cluster's worker may have several threads, and they share the script
_last: tuple[Brief, Script] | None = None


def play(brief: Brief, seeds: range) -> list[Run]:
    global _last
    with _turn:
        if _last is None or _last[0] != brief:
            if (ours := version("wayside")) != brief.release:
                raise Halted(f"a worker has wayside {ours}, and this is {brief.release}")
            report = Report(brief.texts, brief.leads)
            _last = brief, Script(Path(brief.path), report, brief.settings, brief.engine)
        return [_play_one(_last[1], seed) for seed in seeds]


def _play_one(script: Script, seed: int) -> Run:
    began_s = time.thread_time()
    try:
        result = run_lockstep(script.drawn(seed))
    except InputError as error:
        result = failed_to_load(script.path, error)
    except EngineUnavailable as error:
        raise Halted(str(error)) from None
    except Exception as error:  # one odd draw must not cost the other runs, and it is worth saving
        result = Result(script.path.stem, str(script.path), [f"the simulator failed: {error!r}"])
    return Run(seed, result, time.thread_time() - began_s)
