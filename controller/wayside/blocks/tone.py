"""TONE: a band-pass over one burst. It gives the amplitude and phase at one frequency, whoever sent it."""

import cmath
import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wayside.blocks.bursts import NO_SAMPLES, Reals, check_band, examine, number, once_a_burst
from wayside.files.values import Samples
from wayside.logic.python_block import PythonBlock, Settings


class Inputs(NamedTuple):
    SAMPLES: Samples


class Outputs(NamedTuple):
    AMPLITUDE: float
    PHASE: float  # degrees ahead of a cosine that starts with the burst
    CLIPPED: bool
    SILENT: bool
    NEW: bool


class State(NamedTuple):
    amplitude: float = 0.0
    phase: float = 0.0
    clipped: bool = False
    silent: bool = True
    burst: int = NO_SAMPLES


@lru_cache(maxsize=64)
def _filter(turns_a_sample: float, count: int) -> Reals:
    """Fits a cosine, a sine and an offset. Hann weights keep strong tones at other frequencies out."""
    angles = 2 * np.pi * turns_a_sample * np.arange(count)
    root = np.sin(np.pi * (np.arange(count) + 0.5) / count)
    parts = np.stack([np.cos(angles), -np.sin(angles), np.ones(count)], axis=1)
    rows: Reals = (np.linalg.pinv(parts * root[:, None]) * root)[:2]
    return rows


def _build(settings: Settings) -> Callable[[Inputs, State, int], tuple[Outputs, State]]:
    frequency_hz, full_scale = number(settings, "FREQUENCY"), number(settings, "FULL_SCALE")
    check_band(frequency_hz, frequency_hz, settings)
    turns_a_sample = frequency_hz / number(settings, "SAMPLE_RATE")

    def measure(samples: Samples) -> State:
        burst = examine(samples, full_scale)
        if burst.silent:
            return State(clipped=burst.clipped)
        tone = complex(*_filter(turns_a_sample, len(samples)) @ burst.samples)
        return State(abs(tone), math.degrees(cmath.phase(tone)), burst.clipped, False)

    return once_a_burst(measure, Outputs)


BLOCK = PythonBlock(
    version=1,
    inputs=Inputs,
    outputs=Outputs,
    state=State,
    parameters={"SAMPLE_RATE": "100000Hz", "FREQUENCY": "30000Hz", "FULL_SCALE": "32767"},
    build=_build,
)
