"""Saves a failed run of a campaign as a scenario file that reproduces it."""

from contextlib import suppress
from pathlib import Path

from wayside.files.diagnostics import Refused
from wayside_sim.trials.saved_scenario import as_comments, as_yaml, full_name, relocated_scenario, save_new
from wayside_sim.trials.scenario import ScenarioTemplate


def save_run(template: ScenarioTemplate, seed: int, failures: list[str], folder: Path) -> Path:
    """Raises OSError."""
    text = as_comments(template, [f"Seed {seed} of {template.path}.", *failures])
    with suppress(Refused):  # drawn ends of a range may cross. The notes then say so, and `test` fails it
        text += as_yaml(relocated_scenario(folder, template, seed))
    return save_new(folder, f"{full_name(template)}-{seed}", text)
