"""circuits/predictor.yaml on the plant's rails, in feet and seconds. Also for benchmarks."""

from dataclasses import dataclass
from functools import cache
from math import pi
from random import Random

from wayside.engine.compiled import compile_engine
from wayside.engine.engine import Engine
from wayside.files.diagnostics import Report
from wayside.files.shipped import shipped_root
from wayside.site.load import load_program
from wayside_sim.plant.rails import OPEN_OHM, Rails, parallel

PREDICTOR = shipped_root() / "ladder/circuits/predictor.yaml"
FOOT_M, MPH, EDGE_FT = 0.3048, 22 / 15, 60
# Hz: the least length, and the greatest on 2, 4 and 6 ohm ballast
LENGTHS = {
    86: (1000, 5350, 7950, 9280),
    114: (750, 4525, 6450, 7448),
    156: (600, 3925, 5550, 6349),
    211: (475, 3350, 4800, 5494),
    285: (400, 2950, 4225, 4762),
    348: (400, 2625, 3675, 4151),
    430: (400, 2300, 3350, 3785),
    525: (400, 2150, 3150, 3641),
    645: (400, 1950, 2800, 3175),
    790: (400, 1725, 2475, 2808),
    970: (400, 1550, 2175, 2472),
}


@cache
def compiled(hertz, length_ft, bidirectional):
    settings = {"FREQUENCY": f"{hertz}Hz", "APPROACH": f"{length_ft}ft", "BIDIRECTIONAL": str(bidirectional)}
    program = load_program(PREDICTOR, None, settings, Report())
    return program, compile_engine(program)


def train_at(head_ft):
    return [(head_ft, head_ft + 500)]


@dataclass
class Trackside:
    hertz: int = 156
    length_ft: int = 3500
    ballast_ohm: float = 4
    shunt_ohm: float = 0.03
    resistance: float = 0.15
    millihenries: float = 0.5
    termination_ohm: float = 0.002
    bidirectional: bool = True
    end_shows: bool = True  # false: the line simply ends at the train
    noise: float = 0.001
    scan_s: float = 0.1
    sample_s: float = 0.1
    seed: int = 0

    def __post_init__(self):
        self.program, self._compiled = compiled(self.hertz, self.length_ft, self.bidirectional)
        self.random, self.now_s, self._sample_s, self.pair = Random(self.seed), 0.0, 0.0, (0.0, 0.0)
        self.break_ft = self.weather = None
        self._empty = None, None
        self._xr = self.program.signal("XR").index
        self.restart({})

    def restart(self, retained):
        self.engine = Engine(self.program, retained, self._compiled)
        self.starts, self.ends, self.xr = [], [], False  # of the warning

    def retained(self):
        return {slot.key: self.engine.read(slot.index) for slot in self.program.slots if slot.says_retain}

    def __getitem__(self, name):
        return self.engine.read(self.program.signal(f"TRACK.{name}").index)

    def impedance(self, spans):
        """A span is where a train's two ends are, east of the feed."""
        reactance = 2 * pi * self.hertz * self.millihenries * 1e-6 / FOOT_M
        rails = Rails(reactance * complex(self.resistance, 1), 1 / (self.ballast_ohm * 1000 * FOOT_M))
        east = self._side(rails, [max(low, 0) for low, high in spans if high >= 0], self.break_ft)
        west = [max(-high, 0) for low, high in spans if low <= 0]
        return parallel(east, self._side(rails, west, None)) if self.bidirectional else east

    def _side(self, rails, nearest_ft, break_ft):
        shunts = [(each * FOOT_M, self.shunt_ohm) for each in nearest_ft if each < self.length_ft]
        if shunts and not self.end_shows:
            return rails.impedance(*min(shunts))
        if break_ft is not None:
            return rails.impedance(break_ft * FOOT_M, OPEN_OHM, shunts)
        if not shunts and self._empty[0] == rails:
            return self._empty[1]
        found = rails.impedance(self.length_ft * FOOT_M, self.termination_ohm, shunts)
        self._empty = self._empty if shunts else (rails, found)
        return found

    def scan(self, pair, island_clear=True, valid=None):
        self.engine.scan((*pair, island_clear, False, False), round(self.now_s * 1e6), valid)
        assert not self.engine.broken()
        if self.xr != (xr := self.engine.read(self._xr)):
            (self.ends if xr else self.starts).append(self.now_s)
        self.xr, self.now_s = xr, self.now_s + self.scan_s

    def run(self, seconds, trains=lambda t: ()):
        """`trains` gives the spans at each time from now."""
        began_s, gauss = self.now_s, self.random.gauss
        while self.now_s < began_s + seconds - 1e-9:
            if self._sample_s <= self.now_s + 1e-9:
                self._sample_s += (self.now_s + 1e-9 - self._sample_s) // self.sample_s * self.sample_s
                self.ballast_ohm = self.weather(self._sample_s) if self.weather else self.ballast_ohm
                reading = self.impedance(trains(max(self._sample_s - began_s, 0)))
                reading *= complex(gauss(1, self.noise), gauss(0, self.noise))
                self.pair, self._sample_s = (reading.real, reading.imag), self._sample_s + self.sample_s
            spans = trains(self.now_s - began_s)
            self.scan(self.pair, not any(low < EDGE_FT and high > -EDGE_FT for low, high in spans))
        return self

    def warning_s(self, speed_ft_s, gain_ft_s2=0.0, leaves=False, from_ft=None):
        """Of a westbound train that enters at that speed. 0 if the warning started more than once.

        It gains from where it enters, or from `from_ft` short of the island.
        """
        way_ft, before = self.length_ft - EDGE_FT, len(self.starts)
        if from_ft:
            self.run((way_ft - from_ft) / speed_ft_s, lambda t: train_at(self.length_ft - speed_ft_s * t))
        way_ft, began_s = from_ft or way_ft, self.now_s
        takes_s = 2 * way_ft / (speed_ft_s + (speed_ft_s**2 + 2 * gain_ft_s2 * way_ft) ** 0.5)

        def train(t, since_s=0.0):
            return train_at(EDGE_FT + way_ft - (speed_ft_s + gain_ft_s2 * (t + since_s) / 2) * (t + since_s))

        self.run(takes_s + 0.2, train)
        if leaves:
            since_s = self.now_s - began_s
            self.run((self.length_ft + 560) / speed_ft_s + 15, lambda t: train(t, since_s))
        return began_s + takes_s - self.starts[-1] if len(self.starts) == before + 1 else 0.0
