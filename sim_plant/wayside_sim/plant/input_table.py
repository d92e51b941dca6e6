"""A module's inputs in one Modbus table. They lie in an array, so that a burst is set or read at once."""

from array import array
from collections.abc import Iterable, Sequence

from wayside.modbus.addresses import Block, Raw


class InputTable:
    """It grows to the highest address that is used. One that nothing has set reads 0."""

    def __init__(self) -> None:
        self.items = array("H")
        self._wired = bytearray()  # 1 for each address that has been set

    def set(self, address: int, items: Sequence[int]) -> None:
        end = address + len(items)
        if end > len(self._wired):
            self.reach(end)
        self.items[address:end] = items if isinstance(items, array) else array("H", items)
        self._wired[address:end] = b"\1" * len(items)

    def reach(self, end: int) -> None:
        """Makes room for the addresses before that one."""
        if (missing := end - len(self._wired)) > 0:
            self.items.frombytes(bytes(missing * self.items.itemsize))
            self._wired += bytes(missing)

    def run(self, address: int, count: int) -> list[int]:
        found = self.items[address : address + count].tolist()
        return found + [0] * (count - len(found))

    def unwired(self, address: int, count: int) -> list[int]:
        """Those of the addresses that nothing has set."""
        wired = self._wired[address : address + count].ljust(count, b"\0")
        return [at for at, is_wired in enumerate(wired, address) if not is_wired] if 0 in wired else []


class InputReader:
    """Gives the items of the same blocks again and again."""

    def __init__(self, blocks: Iterable[tuple[InputTable, Block]]) -> None:
        self._places = []
        for table, block in blocks:
            table.reach(block.end)
            self._places.append((table.items, block.address, block.end))

    def read(self) -> list[Raw]:
        return [items[address:end] for items, address, end in self._places]
