import pytest

from tests.sim.ground import ROOT
from wayside.files.diagnostics import Report
from wayside.prover.proof import prove
from wayside.prover.replay import Verdict
from wayside.site.load import load_program


@pytest.mark.parametrize("ladder", sorted(ROOT.glob("ladder/*.yaml")), ids=lambda path: path.stem)
def test_every_shipped_site_is_proven_with_its_maps_parameters(ladder):
    io_map = next(ROOT.glob(f"io_maps/{ladder.name}"), None)
    claims = prove(load_program(ladder, io_map, {}, Report()), 600).invariants
    assert claims
    assert {
        each.name: each.reason or each.verdict for each in claims if each.verdict is not Verdict.PROVEN
    } == {}
