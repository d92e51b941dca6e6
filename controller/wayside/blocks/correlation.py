"""CORRELATION: how much of a known test signal a burst holds."""

import cmath
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from wayside.blocks.bursts import NO_SAMPLES, Complexes, check_band, examine, number, once_a_burst
from wayside.blocks.waveform import MAX_TONES, Model, Waveform, model_of
from wayside.files.values import Samples
from wayside.logic.python_block import PythonBlock, Settings

_REFITS = 2
_QUIET_SHARE = 4  # the quietest quarter of the band stands for the noise floor


class Inputs(NamedTuple):
    SAMPLES: Samples
    CODE: int = 0  # as it stands when the burst comes


class Outputs(NamedTuple):
    AMPLITUDE: float
    PHASE: float  # degrees ahead of the model
    MATCH: float  # the correlation coefficient within the signal's band, 0 to 1
    UNCERTAINTY: float  # about how far noise moves the amplitude
    CLIPPED: bool
    SILENT: bool
    NEW: bool


class State(NamedTuple):
    amplitude: float = 0.0
    phase: float = 0.0
    match: float = 0.0
    uncertainty: float = 0.0
    clipped: bool = False
    silent: bool = True
    burst: int = NO_SAMPLES


def _fit(heard: Complexes, model: Model) -> tuple[complex, float, float]:
    """The model's complex gain, the correlation coefficient, and the gain's uncertainty.

    Foreign tones fill only some of the bins. So the plain correlation is made again with each bin weighted
    by how little it holds that the model does not explain, which leaves those bins out wherever they are.
    Each weight is an inverse variance, so the model's weighted power is the gain's inverse variance.
    """
    products = heard * model.conjugate
    terms = np.array([(heard * heard.conj()).real, products.real, products.imag, model.power])
    energy, real, imaginary, power = terms.dot(model.evenly).tolist()
    if energy * power < 1e-200:
        return 0j, 0.0, 0.0
    gain, quiet = complex(real, imaginary) / power, len(heard) // _QUIET_SHARE
    match = min(1.0, abs(gain) * math.sqrt(power / energy))
    for _ in range(_REFITS):
        # |heard - gain x model| squared, multiplied out.
        misfit = np.array((1.0, -2 * gain.real, -2 * gain.imag, abs(gain) ** 2)).dot(terms)
        ranked = misfit.copy()
        ranked.partition(quiet)
        misfit += 4 * ranked.item(quiet) + energy * 1e-12
        _, real, imaginary, power = terms.dot(np.reciprocal(misfit)).tolist()
        gain = complex(real, imaginary) / power
    return gain, match, power**-0.5


def _waveform(settings: Settings) -> Waveform:
    tones = number(settings, "TONES")
    if not (tones.is_integer() and 1 <= tones <= MAX_TONES):
        raise ValueError(f"TONES is a whole number from 1 to {MAX_TONES}")
    rates_hz = [number(settings, name) for name in ("SPACING", "PULSE_RATE", "CHIP_RATE")]
    if min(rates_hz) < 0:
        raise ValueError("SPACING, PULSE_RATE and CHIP_RATE cannot be negative")
    if tones > 1 and not rates_hz[0]:
        raise ValueError("several TONES need a SPACING")
    waveform = Waveform(number(settings, "SAMPLE_RATE"), number(settings, "FREQUENCY"), int(tones), *rates_hz)
    check_band(*waveform.band_hz, settings)
    return waveform


def _build(settings: Settings) -> Callable[[Inputs, State, int], tuple[Outputs, State]]:
    waveform, full_scale = _waveform(settings), number(settings, "FULL_SCALE")

    def measure(samples: Samples, code: int) -> State:
        burst = examine(samples, full_scale)
        if burst.silent:
            return State(clipped=burst.clipped)
        model = model_of(waveform, len(samples), code if waveform.chip_rate_hz else 0)
        gain, match, uncertainty = _fit(np.fft.rfft(burst.samples)[model.bins], model)
        return State(abs(gain), math.degrees(cmath.phase(gain)), match, uncertainty, burst.clipped, False)

    return once_a_burst(measure, Outputs)


BLOCK = PythonBlock(
    version=2,
    inputs=Inputs,
    outputs=Outputs,
    state=State,
    parameters={
        "SAMPLE_RATE": "100000Hz",
        "FREQUENCY": "30000Hz",
        "TONES": "1",
        "SPACING": "0Hz",
        "PULSE_RATE": "0Hz",
        "CHIP_RATE": "0Hz",
        "FULL_SCALE": "32767",
    },
    build=_build,
)
