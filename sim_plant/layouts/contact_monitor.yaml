format: 1
about: Two contacts in series in one loop, across the track magnet at a signal. A balise lies beside the magnet.
tracks:
  main: {from: west, to: east, start: -200m, length: 400m}
equipment:
  - contact_loop: loop
    circuit: 3
    magnet: 500Hz
    covers: -2m to 2m
    generator:
      code: SEND_CODE
      frequency: SEND_FREQUENCY
      tones: SEND_TONES
      spacing: SEND_SPACING
      pulse_rate: SEND_PULSE_RATE
      chip_rate: SEND_CHIP_RATE

  # Each range makes the weakest H about 500 counts.
  - {meter: I1A, on: loop, measures: I1, full_scale: 10mA}
  - {meter: I1B, on: loop, measures: I1, full_scale: 10mA}
  - {meter: V1A, on: loop, measures: V1, full_scale: 3.2V}
  - {meter: V1B, on: loop, measures: V1, full_scale: 3.2V}
  - {meter: V2A, on: loop, measures: V2, full_scale: 3.2V}
  - {meter: V2B, on: loop, measures: V2, full_scale: 3.2V}

  - balise: balise
    at: 0m
    telegram: TELEGRAM
    default: A0007F802032FFA00BFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFFC0  # the header and packet 254
    repeats:
      loop: loop
      within: 700ms  # the next burst, and then the balise's watchdog if the controller dies
      allows:
        - {contacts: open/closed, speed: 60km/h, distance: 1000m}
        - {contacts: closed/closed, speed: 160km/h, distance: 2500m}
