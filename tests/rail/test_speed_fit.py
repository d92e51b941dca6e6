from math import inf
from random import Random
from statistics import pstdev

import pytest

from wayside.rail.speed_fit import added, fitted


def fit_of(samples, error=1.0, memory_s=2.5):
    sums, last_s = (), 0.0
    for time_s, distance in samples:
        sums, last_s = added(sums, time_s - last_s, distance, error, memory_s), time_s
    return fitted(sums)


def test_a_parabola_is_recovered_from_uneven_samples():
    times = [0.1 * k + 0.03 * (k % 3) for k in range(200)]
    fit, end_s = fit_of((t, 5000 - 40 * t - 0.35 * t * t) for t in times), times[-1]
    assert fit.acceleration == pytest.approx(-0.7)
    assert fit.with_acceleration(fit.acceleration) == pytest.approx(
        (5000 - 40 * end_s - 0.35 * end_s**2, -40 - 0.7 * end_s)
    )


@pytest.mark.parametrize("count, errors", [(0, (True, True)), (1, (True, True)), (2, (False, True))])
def test_too_few_samples_give_infinite_errors(count, errors):
    fit = fit_of((k, 10.0 * k) for k in range(count))
    assert (fit.speed_error == inf, fit.acceleration_error == inf) == errors


def test_the_stated_error_is_one_to_two_and_a_half_times_the_real_one():
    random = Random(1)
    fits = [fit_of(((k / 10, random.gauss(0, 3)) for k in range(200)), error=3) for _ in range(100)]
    assert 1 < fits[0].speed_error / pstdev(fit.speed for fit in fits) < 2.5


def test_the_speed_never_reverses_after_a_sudden_stop():
    speeds = [fit_of((k / 10, min(k, 50) * 4.0) for k in range(count)).speed for count in range(51, 250, 7)]
    assert speeds == sorted(speeds, reverse=True)
    assert 0 < speeds[-1] < 0.1
