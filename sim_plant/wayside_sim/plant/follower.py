"""An input that follows an output after a delay: the simplest plant that closes a loop."""

from functools import partial

from wayside.files.values import Value
from wayside_sim.plant.motion import NEVER
from wayside_sim.plant.simulation import Part, Simulation


class Follower(Part):
    """Repeats an output on an input. It adds itself to the plant, in place of any earlier one."""

    def __init__(self, plant: Simulation, input: str, output: str, delay_us: int, invert: bool) -> None:
        super().__init__(f"follower of {input}")
        self.plant = plant
        self._input, self._output, self._delay_us, self._invert = input, output, delay_us, invert
        self._following = True
        self.release(plant, input)
        plant.add(self, obeys=[output])

    @staticmethod
    def release(plant: Simulation, input: str) -> None:
        """Ends any following by that input, with the changes that are still on their way."""
        if isinstance(earlier := plant.find(f"follower of {input}"), Follower):
            earlier._following = False

    def update(self, now_us: int) -> int:
        value = self.plant.wires.get(self._output, False)
        if self._following:
            arrive = partial(self._arrive, not value if self._invert else value)
            self.plant.call_at(now_us + self._delay_us, arrive)
        return NEVER

    def _arrive(self, value: Value) -> None:
        if self._following:
            self.plant.drive(self._input, value)
