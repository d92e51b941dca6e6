format: 1
about: Two contacts are read by an induced, coded signal, and choose the telegram that trains read.
ladder: ../../../ladder/contact_monitor.yaml
map: ../../../io_maps/contact_monitor.yaml
layout: ../../layouts/contact_monitor.yaml
settle: 2s
parameters: {TIMEOUT: 2s}  # a laptop that stalls has not lost a meter
show: [V1A_H, V2A_H, I1A_H, TELEGRAM, METERS_DISAGREE, INVALID_READING, loop.disturbed,
       balise.read_speed, balise.read_distance, balise.read_stop, balise.read_fault]
steps:
  - expect: TELEGRAM == 2
    within: 3s
    for: 1s
    about: Both contacts are open. V1 and V2 read H, and the balise has telegram 2, STOP.
  - contacts: open/closed
    about: Contact 2 closes. After half a second of steady readings comes telegram 3, CAUTION.
  - {expect: field.TELEGRAM == 3, within: 3s, for: 1s}
  - contacts: closed/closed
    about: Both are closed, so current flows. That is telegram 4, PROCEED.
  - {expect: field.TELEGRAM == 4, within: 3s}
  - train: T1
    at: -120m
    toward: east
    speed: 160km/h
    about: A train passes. Its tones are ten times the test signal. It reads 160 km/h for 2500 m.
  - {expect: field.TELEGRAM == 4 and KNOWN, for: 5.5s}
  - expect: balise.read_speed == 160 and balise.read_distance == 2500
  - contacts: open/open
    about: The contacts open behind it, and STOP applies with the next burst.
  - {expect: field.TELEGRAM == 2, within: 3s}
  - until: T1.gone
  - fault: stuck_low
    on: V2A
    about: A voltmeter sticks at L, which would read as CAUTION. Its duplicate disagrees, so telegram 1, FAULT.
  - {expect: field.TELEGRAM == 1 and METERS_DISAGREE, within: 3s}
  - train: T2
    at: -60m
    toward: east
    speed: 60km/h
    about: The next train reads a stop and a trackside fault.
  - {expect: balise.read_stop and balise.read_fault, within: 5s, for: 1s}
