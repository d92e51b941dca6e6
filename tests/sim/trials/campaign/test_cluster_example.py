"""The manual's commands for a Dask cluster, run as they are written."""

import os
import shlex
import signal
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import distributed
import psutil
import pytest

from tests.bench import free_port
from tests.manual import blocks


@pytest.mark.long
def test_the_manuals_cluster_listens_on_loopback_alone(tmp_path):
    (example,) = [each for each in blocks("campaigns.md", "sh") if each.startswith("dask")]
    port = free_port()
    lines = example.replace("\\\n", "").replace("8786", str(port)).replace("auto", "1").splitlines()
    scheduler, worker = (shlex.split(line.rstrip("&"))[1:] for line in lines if line.startswith("dask"))
    with ExitStack() as stack:
        started = []
        for words in ([*scheduler, "--port", str(port)], worker):
            command = [Path(sys.executable).with_name("dask"), *words]
            process = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL, process_group=0)
            stack.enter_context(process)
            stack.callback(os.killpg, process.pid, signal.SIGKILL)
            started.append(psutil.Process(process.pid))
        with distributed.Client(f"tcp://127.0.0.1:{port}", timeout=120) as client:
            client.wait_for_workers(1, timeout=120)
        processes = [each for parent in started for each in (parent, *parent.children(recursive=True))]
        sockets = [each for process in processes for each in process.net_connections()]
        assert {each.laddr.ip for each in sockets if each.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
