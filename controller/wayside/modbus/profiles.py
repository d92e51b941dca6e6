"""What a kind of I/O module needs beyond plain Modbus, as data."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self

from wayside.files.diagnostics import Place, Refused, Report, quoted
from wayside.files.forms import Form, key, read_file
from wayside.files.kinds import BOOL, TEXT, ListOf, Parsed, duration, integer
from wayside.files.quantities import parse_int
from wayside.files.shipped import shipped_root
from wayside.files.tree import Node
from wayside.modbus import codes
from wayside.modbus.addresses import ADDRESS, LAST_ADDRESS, MAX_READ, MAX_WRITTEN, Addressed, Area, Block

SHIPPED = "wayside:"
Word = int | Literal["time", "count"]
READ_LIMIT, WRITE_LIMIT = integer(1, MAX_READ[Area.COIL]), integer(1, MAX_WRITTEN[Area.COIL])


def _parse_word(text: str) -> Word:
    match text.strip().casefold():
        case "time" | "count" as word:
            return word
    if not 0 <= (value := parse_int(text)) <= 0xFFFF:
        raise ValueError(f"{text} does not fit a register")
    return value


@dataclass(frozen=True, kw_only=True)
class ProfileEntry(Addressed):
    """A profile's entry with exactly one address."""

    @classmethod
    def read(cls, node: Node, report: Report) -> Self:
        errors = report.error_count
        form = super().read(node, report)
        if report.error_count > errors:
            raise Refused
        form = form.with_one_address(codes.PROFILE, report)
        if fault := form.fault():
            raise report.refuse(codes.PROFILE, form.place, fault)
        return form

    def fault(self) -> str:
        return ""


@dataclass(frozen=True, kw_only=True)
class WatchdogStep(ProfileEntry):
    """One request on one address."""

    write: Word | None = key(
        Parsed(_parse_word), "A number; 'time', the watchdog's; or 'count', new each time.", default=None
    )
    expect: Word | None = key(Parsed(_parse_word), "Reads it, and fails unless it is this.", default=None)
    about: str = key(TEXT, "What the step does.", default="")

    def fault(self) -> str:
        if (self.write is None) == (self.expect is None):
            return "a step has either 'write' or 'expect'"
        if self.write is not None and not self.area.writable:
            return f"{self.area} {self.address} cannot be written"
        if self.expect == "count":
            return "'count' can only be written"
        if self.area.holds_bits and not {self.write, self.expect} <= {None, 0, 1}:
            return f"a {self.area} is 0 or 1"
        return ""


@dataclass(frozen=True, kw_only=True)
class AddressRange(ProfileEntry):
    """A run of addresses in one table."""

    count: int = key(integer(1, LAST_ADDRESS + 1), "How many addresses.")

    @property
    def block(self) -> Block:
        return Block(self.area, self.address, self.count)

    def fault(self) -> str:
        return f"{self.block} runs past {LAST_ADDRESS}" if self.block.end > LAST_ADDRESS + 1 else ""


@dataclass(frozen=True, kw_only=True)
class ReadBlock(AddressRange):
    """A run of addresses that the module can only give whole."""

    def fault(self) -> str:
        most = MAX_READ[self.area]
        return f"one request reads at most {most} of these" if self.count > most else super().fault()


@dataclass(frozen=True, kw_only=True)
class OutputRange(AddressRange):
    """A run of addresses that are outputs."""

    read_back: int | None = key(ADDRESS, "Where the first of them is read back, if elsewhere.", default=None)
    max_write: int | None = key(WRITE_LIMIT, "The most of them in one write.", default=None)

    def fault(self) -> str:
        if not self.area.writable:
            return f"{self.block} cannot be written"
        if (self.read_back or 0) + self.count > LAST_ADDRESS + 1:
            return f"the read-back runs past {LAST_ADDRESS}"
        return super().fault()


@dataclass(frozen=True, kw_only=True)
class Watchdog(Form):
    """The requests that arm, feed and check a module's watchdog."""

    default_us: int = key(duration(1000), "Its time, unless the map gives one.", name="default")
    step_us: int = key(duration(1), "What one count of 'time' stands for.", name="step", default=1000)
    check: tuple[WatchdogStep, ...] = key(
        ListOf(WatchdogStep.read), "Reads that pass if it is armed as it should be.", default=()
    )
    reset: tuple[WatchdogStep, ...] = key(
        ListOf(WatchdogStep.read), "Clears a trip. It runs before 'arm'.", default=()
    )
    arm: tuple[WatchdogStep, ...] = key(
        ListOf(WatchdogStep.read), "Sets and starts it, after a trip or a failed 'check'."
    )
    feed: tuple[WatchdogStep, ...] = key(
        ListOf(WatchdogStep.read), "Follows each write of the outputs.", default=()
    )
    tripped: int | None = key(integer(1, 255), "The exception that a tripped module answers.", default=None)

    @classmethod
    def read(cls, node: Node, report: Report) -> Self:
        errors = report.error_count
        watchdog = super().read(node, report)
        if report.error_count == errors and not (watchdog.arm or watchdog.check):
            message = "there is no step that arms the watchdog, or checks that it is armed"
            report.add(codes.PROFILE, watchdog.at("arm"), message)
        return watchdog


@dataclass(frozen=True, kw_only=True)
class Profile(Form):
    """A device profile file."""

    about: str = key(TEXT, "The modules that it is for.", default="")
    outputs: tuple[OutputRange, ...] = key(
        ListOf(OutputRange.read), "The addresses that are outputs. Left out, any may be.", default=()
    )
    read_blocks: tuple[ReadBlock, ...] = key(
        ListOf(ReadBlock.read), "Runs of addresses that are always read whole.", default=()
    )
    single_writes: bool = key(BOOL, "False if it lacks functions 5 and 6.", default=True)
    max_read: int | None = key(READ_LIMIT, "The most registers or bits in one read.", default=None)
    max_write: int | None = key(
        WRITE_LIMIT, "The most registers or bits in one write. 1 sends only functions 5 and 6.", default=None
    )
    watchdog: Watchdog | None = key(Watchdog.read, "How its watchdog is worked.", default=None)

    def fixed_block(self, block: Block) -> Block:
        """What must be asked for, to read this."""
        return next((each.block for each in self.read_blocks if each.block.covers(block)), block)

    def output_range(self, block: Block) -> OutputRange | None:
        return next((each for each in self.outputs if each.block.covers(block)), None)

    def read_back_of(self, block: Block) -> Block:
        found = self.output_range(block)
        if found is None or found.read_back is None:
            return block
        return block._replace(address=block.address - found.address + found.read_back)


PLAIN = Profile()


def shipped_profiles() -> dict[str, Path]:
    folder = shipped_root() / "io_maps" / "profiles"
    return {SHIPPED + path.stem: path for path in sorted(folder.glob("*.yaml"))}


def read_profile(name: str, named_at: Place, report: Report) -> Profile:
    """`name` is wayside:NAME, or a path from the map's folder. Raises Refused."""
    path = Path(named_at.file).parent / name.replace("\\", "/")
    shipped = shipped_profiles()
    if name.casefold() in shipped:
        # A stored map must lead to its stored profile, wherever wayside is installed by then.
        path = Path(report.leads.setdefault(f"profile:{name.casefold()}", str(shipped[name.casefold()])))
    elif name.casefold().startswith(SHIPPED) or not path.suffix:
        advice = f"{report.suggest(name, shipped)} The shipped profiles are: {', '.join(shipped)}.".strip()
        raise report.refuse(codes.UNKNOWN_PROFILE, named_at, f"no profile is named {quoted(name)}", advice)
    return read_file(Profile.read, path, report, named_at)
