"""What the generator sends, what a train radiates, and what a digitiser makes of the sum."""

from functools import lru_cache
from hashlib import shake_128
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from wayside_sim.plant.induction.circuits import Phasors, Reals

TRAIN_TONES_HZ = (500.0, 1000.0, 2000.0)
FULL_SCALE = 32768  # counts
_MAX_TONES = 32
_SIGN_OF_BIT = np.array([1.0, -1.0])


class GeneratorSettings(NamedTuple):
    """What the generator is to send, as its registers give it."""

    code: int = 0
    frequency_hz: float = 0
    tones: int = 1
    spacing_hz: float = 0
    pulse_rate_hz: float = 0
    chip_rate_hz: float = 0


@lru_cache(maxsize=8)
def _uncoded(settings: GeneratorSettings, rate_hz: float, count: int) -> tuple[Reals, NDArray[np.intp]]:
    """The burst without its code, and the chip to which each sample belongs."""
    ticks, tones = np.arange(count), min(max(settings.tones, 1), _MAX_TONES)
    lowest_hz = settings.frequency_hz - settings.spacing_hz * (tones - 1) / 2
    wave = np.zeros(count)
    for tone in range(tones):
        if (tone_hz := lowest_hz + tone * settings.spacing_hz) < rate_hz / 2:
            wave += np.cos(2 * np.pi * tone_hz / rate_hz * ticks) / tones
    wave[(ticks * settings.pulse_rate_hz) % rate_hz >= rate_hz / 2] = 0
    wave.flags.writeable = False
    return wave, (ticks * min(settings.chip_rate_hz, rate_hz) / rate_hz).astype(np.intp)


def generate(settings: GeneratorSettings, rate_hz: float, count: int) -> Reals:
    """One burst, with a peak of 1. The generator runs from the digitisers' clock."""
    wave, chips = _uncoded(GeneratorSettings(0, *settings[1:]), rate_hz, count)
    if not settings.chip_rate_hz:
        return wave
    octets = shake_128((settings.code & 0xFFFF).to_bytes(2)).digest(chips.item(-1) // 8 + 1)
    coded: Reals = wave * _SIGN_OF_BIT.take(np.unpackbits(np.frombuffer(octets, np.uint8))).take(chips)
    return coded


def bin_frequencies_hz(rate_hz: float, count: int) -> Reals:
    return np.arange(1, count // 2 + 1, dtype=np.float64) * rate_hz / count


def through(sent: Reals, responses: Phasors) -> Reals:
    """The steady state behind each row of responses, which are for 0 Hz and then `bin_frequencies_hz`."""
    return np.fft.irfft(np.fft.rfft(sent) * responses, len(sent))


@lru_cache(maxsize=6)
def _overtones(tone_hz: float, rate_hz: float, count: int) -> Reals:
    """A tone and every harmonic that the digitiser's filter lets in: the cosines, then the sines."""
    angles = 2 * np.pi / rate_hz * np.outer(np.arange(tone_hz, rate_hz / 2, tone_hz), np.arange(count))
    return np.concatenate([np.cos(angles), np.sin(angles)])


def radiated(
    tone_hz: float, harmonics: float, rate_hz: float, count: int, random: np.random.Generator
) -> Reals:
    """A tone of amplitude 1, and each of its harmonics at the amplitude given. All phases are random."""
    waves = _overtones(tone_hz, rate_hz, count)
    phases = random.uniform(0, 2 * np.pi, len(waves) // 2)
    amplitudes = np.where(np.arange(len(phases)) == 0, 1.0, harmonics)
    total: Reals = np.concatenate([amplitudes * np.cos(phases), amplitudes * np.sin(phases)]) @ waves
    return total


def foreign_tone(tone_hz: float, rate_hz: float, count: int, random: np.random.Generator) -> Reals:
    if tone_hz >= rate_hz / 2:
        return np.zeros(count)
    return np.cos(2 * np.pi * tone_hz / rate_hz * np.arange(count) + random.uniform(0, 2 * np.pi))


def digitise(counts: Reals) -> NDArray[np.int16]:
    """It works in place, so `counts` is spoilt."""
    np.minimum(np.maximum(counts, -FULL_SCALE, out=counts), FULL_SCALE - 1, out=counts)
    return np.rint(counts, out=counts).astype(np.int16)
