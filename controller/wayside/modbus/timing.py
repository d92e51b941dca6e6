"""How long rounds take, by calculation from the map."""

from collections.abc import Collection, Iterable
from math import ceil

from wayside.modbus.addresses import Block
from wayside.modbus.plan import DevicePlan
from wayside.site.devices import Device, Framing

# Unit, function, address, quantity and CRC each way, without the data.
_READ_BYTES, _WRITE_BYTES = 8 + 5, 9 + 8
_STEP_BYTES = 8 + 8


def takes_turns(sharing: Iterable[DevicePlan]) -> bool:
    """Whether a link has only one request out at a time."""
    return any(plan.device.framing is Framing.RTU or not plan.device.pipeline for plan in sharing)


def silence_us(device: Device) -> int:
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


def reaction_us(plans: Collection[DevicePlan], scan_us: int, slowest: bool) -> int:
    """An input changes just after it was read, and the new output just misses a write."""
    links: dict[str, list[DevicePlan]] = {}
    for plan in plans:
        links.setdefault(plan.device.link, []).append(plan)
    coming, going = scan_us, 0
    for plan in plans:
        sharing = links[plan.device.link] if takes_turns(links[plan.device.link]) else [plan]
        watchdog = plan.device.profile.watchdog
        checks = len(watchdog.check) if watchdog and plan.writes else 0
        after_reads = len(plan.writes) + len(plan.read_backs) + _feeds(plan) + checks
        turns_us = sum(silence_us(each.device) for each in sharing if each is not plan)
        request_us = turns_us + plan.device.timeout_us if slowest else 0
        line_us = sum(map(wire_time_us, sharing))
        round_us = line_us + request_us * (len(plan.reads) + after_reads)
        poll_us = ceil(plan.device.poll_us / scan_us) * scan_us
        if plan.reads:
            late_us = scan_us if round_us else 0  # the reads miss their own scan
            coming = max(coming, poll_us + round_us + line_us + request_us * len(plan.reads) + late_us)
        if plan.writes:
            going = max(
                going, poll_us - (0 if round_us else scan_us) + round_us + line_us + request_us * after_reads
            )
    return coming + scan_us + going
