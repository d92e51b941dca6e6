format: 1
about: With the upright contact welded, gates that turn back half way still have their lights until they have risen.
ladder: ../../../ladder/stick_crossing.yaml
map: ../../../io_maps/stick_crossing.yaml
layout: ../../layouts/stick_crossing.yaml
settle: 15s
steps:
  - {fault: up_contact_welded, on: gates}
  - {fault: turned_on, on: TEST, for: 8s}
  - order: [gates.falling, gates.rising]
  - until: gates.up
  - {expect: not lights.on, within: 20s}
