"""Child processes for the solver, since only a process can be stopped at once. They die with the parent."""

import ctypes
import multiprocessing
import os
import signal
import time
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess

from wayside.prover.solving import Attempt, Outcome, Result, Sweep

Job = Attempt | Sweep
_MOST_SOLVERS = 4  # each takes memory of its own
_PR_SET_PDEATHSIG = 1


@dataclass
class _Solver:
    process: BaseProcess
    pipe: Connection
    job: Job | None = None
    overdue_at: float = 0


class Pool:
    def __init__(self) -> None:
        self._most = min(_MOST_SOLVERS, len(os.sched_getaffinity(0)))
        self._solvers: list[_Solver] = []

    @property
    def busy(self) -> int:
        return sum(solver.job is not None for solver in self._solvers)

    @property
    def has_room(self) -> bool:
        return self.busy < self._most

    def start(self, job: Job) -> None:
        solver = next((each for each in self._solvers if each.job is None), None) or self._fork()
        solver.job, solver.overdue_at = job, time.monotonic() + 1.5 * job.seconds + 2
        with suppress(OSError):  # its death is noticed where results are read
            solver.pipe.send(job)

    def finished(self, most_s: float) -> list[tuple[Job, Result]]:
        """Waits for a result, that long at most."""
        ready = wait([solver.pipe for solver in self._solvers if solver.job], max(most_s, 0))
        results = []
        for solver in list(self._solvers):
            if (job := solver.job) and (solver.pipe in ready or time.monotonic() > solver.overdue_at):
                results.append((job, self._collect(solver)))
        return results

    def run(self, job: Job, deadline: float) -> Result:
        """One job, with no other running."""
        self.start(job)
        while (left_s := deadline - time.monotonic()) > 0:
            for _, result in self.finished(min(left_s, 0.5)):
                return result
        self.stop()
        return Result(Outcome.OPEN)

    def stop(self, *, idle_too: bool = False) -> None:
        for solver in [each for each in self._solvers if each.job or idle_too]:
            self._end(solver)

    def _collect(self, solver: _Solver) -> Result:
        solver.job, trouble = None, ""
        try:
            if solver.pipe.poll():
                result: Result = solver.pipe.recv()
                return result
        except (EOFError, OSError):
            trouble = "the solver died, perhaps for lack of memory"
        self._end(solver)
        return Result(Outcome.OPEN, trouble=trouble)

    def _end(self, solver: _Solver) -> None:
        solver.process.kill()
        solver.process.join()
        solver.pipe.close()
        self._solvers.remove(solver)

    def _fork(self) -> _Solver:
        context = multiprocessing.get_context("fork")
        ours, theirs = context.Pipe()
        solver = _Solver(context.Process(target=_serve, args=(theirs, os.getpid()), daemon=True), ours)
        # The child keeps it blocked: Ctrl-C reaches it too, and it is for the parent to act on.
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
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    with suppress(EOFError, OSError):
        while os.getppid() == parent:
            job = pipe.recv()
            try:
                result = job()
            except Exception as error:  # whatever it was, it settles nothing
                result = Result(Outcome.OPEN, trouble=f"the solver failed: {str(error)[:200]}")
            pipe.send(result)
