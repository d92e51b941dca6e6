from tests.live import Running


def test_a_python_without_memfd_create_still_starts_the_scan_process(write, tmp_path):
    old = write("old/sitecustomize.py", "import os\nvars(os).pop('memfd_create', None)\n").parent
    files = write("ladder.yaml", "format: 1\nrungs: []\n"), write("map.yaml", "format: 1\n")
    with Running(tmp_path, *files, env={"PYTHONPATH": str(old)}).wait_for() as running:
        assert running.stop() == 0
