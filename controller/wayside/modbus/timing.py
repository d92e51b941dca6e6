"""How long rounds take, by calculation from the map."""

from collections.abc import Iterable
from math import ceil

from wayside.modbus.addresses import Block
from wayside.modbus.devices import Framing, ModbusDevice
from wayside.modbus.plan import DevicePlan
from wayside.plugin import RoundTime

# Unit, function, address, quantity and CRC each way, without the data.
_READ_BYTES, _WRITE_BYTES = 8 + 5, 9 + 8
_STEP_BYTES = 8 + 8


def takes_turns(sharing: Iterable[DevicePlan]) -> bool:
    """Whether a link has only one request out at a time."""
    return any(plan.device.framing is Framing.RTU or not plan.device.pipeline for plan in sharing)


def silence_us(device: ModbusDevice) -> int:
    """How long one unanswered request keeps its link from others."""
    return device.timeout_us + (device.guard_us if device.framing is Framing.RTU else 0)


def _data_bytes(block: Block) -> int:
    return (block.size + 7) // 8 if block.area.holds_bits else 2 * block.size


def _feeds(plan: DevicePlan) -> int:
    watchdog = plan.device.profile.watchdog
    return len(watchdog.feed) if watchdog and plan.writes else 0


def wire_time_us(plan: DevicePlan) -> int:
    """For one round on a serial line, without the device's own delay. 0 on TCP."""
    sizes = [_READ_BYTES + _data_bytes(block) for block in (*plan.reads, *plan.read_backs)]
    sizes += [_WRITE_BYTES + _data_bytes(block) for block in plan.writes] + [_STEP_BYTES] * _feeds(plan)
    device = plan.device
    return (
        ceil(sum(sizes) * device.character_us + 2 * len(sizes) * device.frame_gap_us) if device.serial else 0
    )


def by_link(plans: Iterable[DevicePlan]) -> dict[str, list[DevicePlan]]:
    """The plans that share each connection or serial port."""
    links: dict[str, list[DevicePlan]] = {}
    for plan in plans:
        links.setdefault(plan.device.link, []).append(plan)
    return links


def round_time(plan: DevicePlan, on_link: list[DevicePlan], slowest: bool) -> RoundTime:
    """Where units take turns, each request also waits for one of every other unit."""
    sharing = on_link if takes_turns(on_link) else [plan]
    watchdog = plan.device.profile.watchdog
    checks = len(watchdog.check) if watchdog and plan.writes else 0
    turns_us = sum(silence_us(each.device) for each in sharing if each is not plan)
    request_us = turns_us + plan.device.timeout_us if slowest else 0
    reads_us = request_us * len(plan.reads)
    writes_us = request_us * (len(plan.writes) + len(plan.read_backs) + _feeds(plan) + checks)
    line_us = sum(map(wire_time_us, sharing))
    limit_us = sum(
        (len(each.reads) + len(each.writes) + len(each.read_backs) + 2) * each.device.timeout_us
        + each.device.guard_us
        for each in on_link
    )
    return RoundTime(line_us + reads_us + writes_us, line_us + reads_us, line_us + writes_us, limit_us)
