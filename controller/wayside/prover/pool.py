"""Child processes for the solver, since only a process can be stopped at once. They die with the parent."""

import faulthandler
import multiprocessing
import os
import resource
import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess
from typing import NamedTuple

from wayside.files.processes import end_with_parent
from wayside.prover.deadline import Deadline
from wayside.prover.slices import Slice, Witness

_MAX_SOLVERS = 4  # each takes memory of its own


class JobResult(NamedTuple):
    """What a solver found. All empty means that it ran out of time."""

    proven: tuple[bool, ...] = ()  # for each claim
    fails: bool = False
    runs: tuple[Witness, ...] = ()
    invariant: tuple[str, ...] = ()  # that proves them, as `certificate` has confirmed and written it
    error: str = ""  # what went wrong with the solver


class SolverJob(NamedTuple):
    """A function from `jobs` and its arguments."""

    solve: Callable[[Slice, float], JobResult]
    slice: Slice
    seconds: float


@dataclass
class _Solver:
    process: BaseProcess
    pipe: Connection
    job: SolverJob | None = None


class SolverPool:
    """Runs jobs in child processes, which it starts as they are needed. It calls `tick` while it waits."""

    def __init__(self, tick: Callable[[], None]) -> None:
        self.tick = tick
        self._size = min(_MAX_SOLVERS, len(os.sched_getaffinity(0)))
        self._solvers: list[_Solver] = []

    @property
    def busy(self) -> int:
        return sum(solver.job is not None for solver in self._solvers)

    @property
    def has_room(self) -> bool:
        return self.busy < self._size

    def start(self, job: SolverJob) -> None:
        solver = next((each for each in self._solvers if each.job is None), None) or self._fork()
        solver.job = job
        with suppress(OSError):  # its death is noticed where results are read
            solver.pipe.send(job)

    def finished(self, deadline: Deadline) -> list[tuple[SolverJob, JobResult]]:
        """Waits briefly, and returns the jobs that have finished."""
        timeout_s = max(0, min(deadline.left_s, 0.1))
        ready = wait([solver.pipe for solver in self._solvers if solver.job], timeout_s)
        results = []
        for solver in list(self._solvers):
            if (job := solver.job) and solver.pipe in ready:
                results.append((job, self._collect(solver)))
        return results

    def results(self, jobs: Iterable[SolverJob], deadline: Deadline) -> Iterator[tuple[SolverJob, JobResult]]:
        """Takes each job only when there is room for it. Those that the deadline cuts short give nothing."""
        pending = iter(jobs)
        while not deadline.passed:
            if self.has_room and (job := next(pending, None)):
                self.start(job)
            elif self.busy:
                yield from self.finished(deadline)
            else:
                return
            self.tick()
        self.stop()

    def stop(self, *, idle_too: bool = False) -> None:
        for solver in [each for each in self._solvers if each.job or idle_too]:
            self._kill(solver)

    def _collect(self, solver: _Solver) -> JobResult:
        solver.job = None
        with suppress(EOFError, OSError):
            result: JobResult = solver.pipe.recv()
            return result
        self._kill(solver)
        overran = solver.process.exitcode == -signal.SIGPROF
        return JobResult(error="" if overran else "the solver died, perhaps for lack of memory")

    def _kill(self, solver: _Solver) -> None:
        solver.process.kill()
        solver.process.join()
        solver.pipe.close()
        self._solvers.remove(solver)

    def _fork(self) -> _Solver:
        context = multiprocessing.get_context("fork")
        ours, theirs = context.Pipe()
        solver = _Solver(context.Process(target=_serve, args=(theirs, os.getpid()), daemon=True), ours)
        # Ctrl-C reaches the child too, but is for the parent to act on, so the child keeps SIGINT blocked.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            solver.process.start()
            self._solvers.append(solver)
        finally:
            theirs.close()
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        return solver


def _serve(pipe: Connection, parent: int) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash of z3 is expected now and then
    faulthandler.disable()
    end_with_parent()
    with suppress(EOFError, OSError):
        while os.getppid() == parent:
            job = pipe.recv()
            signal.setitimer(signal.ITIMER_PROF, 2.5 * job.seconds + 2)  # z3 may overlook its own limit
            try:
                result = job.solve(job.slice, job.seconds)
            except Exception as error:  # whatever it was, it decides nothing
                result = JobResult(error=f"the solver failed: {str(error)[:200]}")
            pipe.send(result)
