format: 1
about: A train runs through each track in turn, and one runs westward, so all twelve routes are used.
ladder: ../../../ladder/yard.yaml
map: ../../../io_maps/yard.yaml
layout: ../../layouts/yard.yaml
settle: 40s
always: HEALTH_OK
steps:
  - for track in A B C D F:
      - {train: T$track, at: west -100m, toward: toe1, speed: 30km/h, via: $track}
      - request: {W_$(track)_REQ: true}
      - {until: $(track)T.occupied, within: 1min}
      - request: {$(track)_E_REQ: true}
      - {until: T$track.gone, within: 4min}
  - {train: TW, at: east 100m, toward: toe5, speed: 30km/h, via: a}
  - request: {E_A_REQ: true, A_W_REQ: true}
  - {until: TW.gone, within: 4min}
measures:
  kept_waiting: {max: 5s}
