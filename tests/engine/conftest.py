import pytest

import wayside
from tests.ladders import Ladders
from wayside.engine.choice import compile_for
from wayside.engine.engine import Engine
from wayside.engine.kinds import EngineKind


class LaddersOn(Ladders):
    def __init__(self, write, kind):
        super().__init__(write)
        self.kind = kind

    def logic(self, text, **parameters):
        return wayside.load(self.file(text), parameters=parameters, engine=self.kind)

    def engine(self, program, retained=None):
        return Engine(program, retained, compile_for(program, self.kind))


@pytest.fixture(params=list(EngineKind))
def ladders(request, write):
    """Here a test that takes this runs on each engine."""
    return LaddersOn(write, request.param)
