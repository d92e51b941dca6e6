"""Sites whose logic is kept as if it had run, without starting a controller."""

from pathlib import Path

from wayside.record.program_snapshot import pack_program
from wayside.runtime import kept_logic
from wayside.runtime.kept_logic import Cause
from wayside.runtime.options import SiteFiles
from wayside.runtime.site_files import load_files
from wayside.runtime.stored_logic import SitePaths, StoredLogic


def loaded(ladder, io_map, **settings):
    diagnostics, site, _ = load_files(SiteFiles(Path(ladder), Path(io_map), settings, simulate=False))
    assert site, diagnostics
    return site


def checksums(site):
    return site.checksum, site.map_checksum


def keep(state, ladder, io_map, **settings):
    site, files = loaded(ladder, io_map, **settings), SiteFiles(Path(ladder), Path(io_map), settings, False)
    logic = StoredLogic(SitePaths.of(files), *checksums(site), pack_program(site), str(Path.cwd()))
    state.mkdir(exist_ok=True)
    files = files._replace(ladder=files.ladder.absolute(), io_map=files.io_map.absolute())
    kept_logic.keep(state, logic, Cause.START, "ann", files)
    return logic


def restored_site(folder):
    return loaded(folder / "ladder.yaml", folder / "io_map.yaml")


def write_site(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text.replace("ROOT", str(folder)))


PLAIN = {
    "ladder.yaml": "format: 1\ninputs: [A]\noutputs: [Q]\nparameters: {T: 1s}\n"
    "rungs: [{coil: Q, when: A, release: T}]  # é\n",
    "map.yaml": """format: 1
devices: {d: {host: 127.0.0.1, unit: 1}}
inputs: {A: {device: d, discrete_input: 0}}
outputs: {Q: {device: d, coil: 0}}
panel: {token: {file: token}}
""",
    "token": "the token of the panel\n",
}
