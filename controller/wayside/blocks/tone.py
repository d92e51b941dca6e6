"""TONE: a band-pass over one burst. It gives the amplitude and phase at one frequency, whoever sent it."""

import cmath
import math
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from wayside.blocks.bursts import NO_SAMPLES, Reals, check_band, examine, number, once_per_burst
from wayside.plugin import PythonBlock, Samples, Settings


class _Inputs(NamedTuple):
    SAMPLES: Samples


class _Outputs(NamedTuple):
    AMPLITUDE: float
    PHASE: float  # degrees ahead of a cosine that starts with the burst
    CLIPPED: bool
    SILENT: bool
    NEW: bool


class _State(NamedTuple):
    amplitude: float = 0.0
    phase: float = 0.0
    clipped: bool = False
    silent: bool = True
    burst: int = NO_SAMPLES


@lru_cache(maxsize=64)
def _filter(cycles_per_sample: float, count: int) -> Reals:
    """Fits a cosine, a sine and an offset. Hann weights keep strong tones at other frequencies out."""
    angles = 2 * np.pi * cycles_per_sample * np.arange(count)
    root = np.sin(np.pi * (np.arange(count) + 0.5) / count)
    parts = np.stack([np.cos(angles), -np.sin(angles), np.ones(count)], axis=1)
    rows: Reals = (np.linalg.pinv(parts * root[:, None]) * root)[:2]
    return rows


def _build(settings: Settings) -> Callable[[_Inputs, _State, int], tuple[_Outputs, _State]]:
    frequency_hz, full_scale = number(settings, "FREQUENCY"), number(settings, "FULL_SCALE")
    check_band(frequency_hz, frequency_hz, settings)
    cycles_per_sample = frequency_hz / number(settings, "SAMPLE_RATE")

    def measure(samples: Samples) -> _State:
        burst = examine(samples, full_scale)
        if burst.silent:
            return _State(clipped=burst.clipped)
        tone = complex(*_filter(cycles_per_sample, len(samples)) @ burst.samples)
        return _State(abs(tone), math.degrees(cmath.phase(tone)), burst.clipped, False)

    return once_per_burst(measure, _Outputs)


BLOCK = PythonBlock(
    version=1,
    inputs=_Inputs,
    outputs=_Outputs,
    state=_State,
    parameters={"SAMPLE_RATE": "100000Hz", "FREQUENCY": "30000Hz", "FULL_SCALE": "32767"},
    build=_build,
)
