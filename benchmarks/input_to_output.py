"""From an input changing at the device to the output changing there, at a 10 ms scan."""

import random
import time

from running.figures import percentile, seconds_option, verdict
from running.sites import one_device


def main():
    seconds, delays_ms, chance = seconds_option(__doc__, 10).parse_args().seconds, [], random.Random(1)
    with one_device(rungs=100) as site:
        (device,), end = site.devices, time.monotonic() + seconds
        while time.monotonic() < end:
            time.sleep(chance.uniform(0, 0.01))  # anywhere in the period
            device.discrete_input[0] = level = 1 - device.coil[0]
            changed = time.monotonic()
            while device.coil[0] != level and time.monotonic() < changed + 1:
                time.sleep(0.0002)
            delays_ms.append((time.monotonic() - changed) * 1000)
    median = percentile(delays_ms, 50)
    print(f"{len(delays_ms)} changes: median {median:.1f} ms, 99% within {percentile(delays_ms, 99):.1f} ms")
    verdict({"the median is under two periods": median < 20})


if __name__ == "__main__":
    main()
