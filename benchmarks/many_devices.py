"""20 devices and 5,000 points at a 50 ms scan, with every input new in every poll."""

import time

from running.figures import MAX_MEGABYTES, megabytes, seconds_option, verdict
from running.sites import many_devices

PERIOD_S = 0.05


def main():
    seconds = seconds_option(__doc__, 30).parse_args().seconds
    with many_devices() as site:
        time.sleep(1)
        before, written = site.running.status(), [len(device.written) for device in site.devices]
        began = time.monotonic()
        time.sleep(seconds)
        rounds = min(len(device.written) - was for device, was in zip(site.devices, written, strict=True))
        periods = (time.monotonic() - began) / PERIOD_S
        after, (scan, services) = site.running.status(), megabytes(site.running)
    overruns = after["overruns"] - before["overruns"]
    errors = sum(device["errors"] for device in after["devices"].values())
    print(f"{periods:.0f} periods: {overruns} overruns, {errors} errors, {rounds} or more rounds a device")
    print(f"scan time {after['scan_time_us']} us, at worst {after['worst_scan_time_us']} us")
    print(f"memory: {scan:.0f} MB scan + {services:.0f} MB services")
    verdict(
        {
            "the 50 ms scan holds": overruns == errors == 0 and rounds >= 0.99 * periods - 1,
            f"both processes together are under {MAX_MEGABYTES} MB": scan + services < MAX_MEGABYTES,
        }
    )


if __name__ == "__main__":
    main()
