"""The `ring-sustain` command."""

import json
import math
from dataclasses import asdict
from typing import Annotated, Any

import typer

from wayside.cli.options import AsJson


def _option(name: str, letter: str, about: str) -> Any:
    return typer.Option(name, f"-{letter}", metavar="QUANTITY", help=about)


def command(
    speed: Annotated[str, _option("--speed", "V", "The least speed of a train near the road, as 32km/h.")],
    acceleration: Annotated[str, _option("--acceleration", "A", "The most that it gains, as 1.6km/h/s.")],
    braking: Annotated[str, _option("--braking", "D", "The hardest that it brakes, as 3.2km/h/s.")],
    warning: Annotated[
        str, _option("--warning", "W", "The warning time that every train must give.")
    ] = "20s",
    as_json: AsJson = False,
) -> None:
    """Compute RING_SUSTAIN for a motion-detector crossing. JSON is in SI units."""
    from wayside.rail.ring_sustain import size

    sizing = size(
        _amount(speed, "m/s", "--speed"),
        _amount(acceleration, "m/s/s", "--acceleration", minimum=0),
        _amount(braking, "m/s/s", "--braking"),
        _amount(warning, "s", "--warning"),
    )
    if as_json:
        print(json.dumps(asdict(sizing)))
        return
    setting_ms = math.ceil(round(sizing.sustain_s * 1000, 6))  # never short
    print(f"RING_SUSTAIN: {setting_ms / 1000:.12g}s")
    print(f"Trains must keep to at least {speed} within {sizing.zone_m:.1f} m of the road.")
    print(f"The worst detector has K = {sizing.critical_k_per_s:.4f} /s.")
    print(f"With no ring sustain the warning could be as short as {sizing.unsustained_warning_s:.1f} s.")


def _amount(text: str, unit: str, option: str, minimum: float = 0.001) -> float:
    from wayside.plugin import measure

    try:
        amount = measure(unit).parse(text)
    except ValueError as error:
        raise typer.BadParameter(str(error), param_hint=option) from None
    if not minimum <= amount <= 1000:
        raise typer.BadParameter(f"it must be between {minimum:g} and 1000 {unit}", param_hint=option)
    return amount
