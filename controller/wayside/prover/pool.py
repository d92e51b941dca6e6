"""Child processes for the solver, since only a process can be stopped at once. They die with the parent."""

import ctypes
import faulthandler
import multiprocessing
import os
import resource
import signal
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess

from wayside.prover.jobs import Job, Result

_MAX_SOLVERS = 4  # each takes memory of its own
_PR_SET_PDEATHSIG = 1


@dataclass
class _Solver:
    process: BaseProcess
    pipe: Connection
    job: Job | None = None


class Pool:
    def __init__(self) -> None:
        self._most = min(_MAX_SOLVERS, len(os.sched_getaffinity(0)))
        self._solvers: list[_Solver] = []

    @property
    def busy(self) -> int:
        return sum(solver.job is not None for solver in self._solvers)

    @property
    def has_room(self) -> bool:
        return self.busy < self._most

    def start(self, job: Job) -> None:
        solver = next((each for each in self._solvers if each.job is None), None) or self._fork()
        solver.job = job
        with suppress(OSError):  # its death is noticed where results are read
            solver.pipe.send(job)

    def finished(self, most_s: float) -> list[tuple[Job, Result]]:
        """Waits for a result, that long at most."""
        ready = wait([solver.pipe for solver in self._solvers if solver.job], max(most_s, 0))
        results = []
        for solver in list(self._solvers):
            if (job := solver.job) and solver.pipe in ready:
                results.append((job, self._collect(solver)))
        return results

    def results(
        self, jobs: Iterable[Job], deadline: float, tick: Callable[[], None]
    ) -> Iterator[tuple[Job, Result]]:
        """Takes each job only when there is room for it. Those that the deadline cuts short give nothing."""
        pending = iter(jobs)
        while (left_s := deadline - time.monotonic()) > 0:
            if self.has_room and (job := next(pending, None)):
                self.start(job)
            elif self.busy:
                yield from self.finished(min(left_s, 0.1))
            else:
                return
            tick()
        self.stop()

    def stop(self, *, idle_too: bool = False) -> None:
        for solver in [each for each in self._solvers if each.job or idle_too]:
            self._end(solver)

    def _collect(self, solver: _Solver) -> Result:
        solver.job = None
        with suppress(EOFError, OSError):
            result: Result = solver.pipe.recv()
            return result
        self._end(solver)
        overran = solver.process.exitcode == -signal.SIGPROF
        return Result(trouble="" if overran else "the solver died, perhaps for lack of memory")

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
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash of z3 is expected now and then
    faulthandler.disable()
    ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    with suppress(EOFError, OSError):
        while os.getppid() == parent:
            job = pipe.recv()
            signal.setitimer(signal.ITIMER_PROF, 2.5 * job.seconds + 2)  # z3 may overlook its own limit
            try:
                result = job()
            except Exception as error:  # whatever it was, it settles nothing
                result = Result(trouble=f"the solver failed: {str(error)[:200]}")
            pipe.send(result)
