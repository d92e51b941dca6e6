"""Pools of workers: this machine's cores, or a Dask cluster."""

import asyncio
import logging
import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from threading import Thread
from typing import Any, NamedTuple, ParamSpec, TypeVar

from wayside_sim.trials.workers.bundle import WorkAborted

P = ParamSpec("P")
T = TypeVar("T")
CONNECT_TIMEOUT_S = 10  # for a scheduler to answer, and for its first worker


class WorkerPool(NamedTuple):
    """An executor, with what must be known to keep it busy."""

    executor: Executor
    parallelism: Callable[[], int]  # how many runs it plays at once. Raises WorkAborted
    lost_worker_errors: tuple[type[BaseException], ...]  # what a future raises when its worker was lost


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _exit_with_parent() -> None:
    """A worker ends with its command, even one that was killed."""

    def watch() -> None:
        parent = multiprocessing.parent_process()
        assert parent
        parent.join()
        os._exit(1)

    Thread(target=watch, daemon=True).start()


class _RestartingProcessPool(Executor):
    """One lost process breaks a ProcessPoolExecutor for good, so this starts another."""

    def __init__(self, jobs: int) -> None:
        self._jobs, self._others = jobs, set(multiprocessing.active_children())
        self._pool = self._new_pool()

    def _new_pool(self) -> ProcessPoolExecutor:
        return ProcessPoolExecutor(self._jobs, multiprocessing.get_context("spawn"), _exit_with_parent)

    def submit(self, fn: Callable[P, T], /, *args: P.args, **kwargs: P.kwargs) -> Future[T]:
        # Workers start here and inherit the mask, so a Ctrl-C to the whole group reaches only us.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
        try:
            with suppress(BrokenProcessPool):
                return self._pool.submit(fn, *args, **kwargs)
            self.shutdown()
            self._pool = self._new_pool()
            return self._pool.submit(fn, *args, **kwargs)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Drops the runs in progress, since one may be long."""
        for worker in set(multiprocessing.active_children()) - self._others:
            worker.kill()
        # Some versions of Python wait for ever to finish sending a large job that no worker is left to read.
        if calls := getattr(self._pool, "_call_queue", None):
            calls._reader.close()
        self._pool.shutdown(wait)


@contextmanager
def local_pool(jobs: int) -> Iterator[WorkerPool]:
    with _RestartingProcessPool(jobs) as executor:
        yield WorkerPool(executor, lambda: jobs, (BrokenProcessPool,))


@contextmanager
def _logging_disabled() -> Iterator[None]:
    """Dask and the libraries under it log each lost connection with a traceback."""
    logging.disable()
    try:
        yield
    finally:
        logging.disable(logging.NOTSET)


@contextmanager
def cluster_pool(address: str) -> Iterator[WorkerPool]:
    """Connects to a Dask scheduler. Raises WorkAborted."""
    try:
        import distributed
    except ImportError:
        raise WorkAborted("--scheduler needs Dask: pip install 'wayside[cluster]'") from None
    with _logging_disabled(), _connected(distributed, address) as pool:
        yield pool


async def _probe_scheduler(dask: Any, address: str) -> None:
    """A Client that fails to start may hang as it is collected, so this asks first. Raises on any failure."""
    secured = dask.Security().get_connection_args("client")
    async with asyncio.timeout(CONNECT_TIMEOUT_S), dask.rpc(address, connection_args=secured) as peer:
        if (await peer.identity())["type"] != "Scheduler":
            raise LookupError


@contextmanager
def _connected(dask: Any, address: str) -> Iterator[WorkerPool]:
    try:
        asyncio.run(_probe_scheduler(dask, address))
        client = dask.Client(address, timeout=CONNECT_TIMEOUT_S, set_as_default=False)
    except Exception as error:  # which one depends on the address's scheme and on what answers
        cause = "it does not answer" if isinstance(error, OSError) else "what answers is not one"
        cause = "write tcp://HOST:PORT" if isinstance(error, ValueError) else cause
        raise WorkAborted(f"cannot reach a Dask scheduler at {address}: {cause}") from None

    def parallelism() -> int:
        try:
            return max(1, sum(client.nthreads().values()))
        except Exception:
            raise WorkAborted(f"the scheduler at {address} was lost") from None

    with client:
        try:
            client.wait_for_workers(1, timeout=CONNECT_TIMEOUT_S)
            client.run(exec, "import wayside_sim.trials.workers.bundle")
        except TimeoutError:
            raise WorkAborted(f"the scheduler at {address} has no workers") from None
        except ImportError as error:
            raise WorkAborted(f"a worker at {address} lacks this release of wayside: {error}") from None
        except OSError:
            pass  # a worker that has just gone is no reason not to start
        yield WorkerPool(client.get_executor(pure=False), parallelism, (dask.KilledWorker, OSError))
