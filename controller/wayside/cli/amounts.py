"""Sizes and long times, rounded for people."""

from wayside.files.quantities import HOUR_US, SECOND_US


def _rounded(number: float) -> str:
    return f"{number:,.0f}" if number >= 10 else f"{number:.1f}".removesuffix(".0")


def size(count_bytes: float) -> str:
    factor, unit = (
        (10**9, "GB") if count_bytes >= 10**9 else (10**6, "MB") if count_bytes >= 10**6 else (1000, "kB")
    )
    return f"{_rounded(count_bytes / factor)}{unit}"


def lapse(time_us: float) -> str:
    for unit_us, unit in ((24 * HOUR_US, "days"), (HOUR_US, "h"), (60 * SECOND_US, "min")):
        if time_us >= 2 * unit_us:
            return f"{_rounded(time_us / unit_us)} {unit}"
    return f"{max(0, time_us) / SECOND_US:.0f} s"


def days(count: float) -> str:
    return lapse(count * 24 * HOUR_US)
