format: 1
about: Two controllers work four crossings, and talk by radio. Someone else is on the channel.
like: sweep.yaml
show: [X4_XR, X3_XR, X2_XR, X1_XR, X4.BIDAX_OUT, X1.RS, west.PARTNER.ALIVE, east.PARTNER.ALIVE,
       X4_road.occupied, X3_road.occupied, X2_road.occupied, X1_road.occupied]
settle: 40s
steps:
  - {train: T1, at: 4850ft, toward: west, speed: 60mph, length: 300ft,
     about: A train comes from the east. The east controller measures it.}
  - until: X4.RING
  - {fault: masquerade, on: east_to_west, value: key,
     about: A stranger with no key sends the opposite of every message. The west controller takes none of them.}
  - until: X1.RS
  - until: X1_road.occupied
    about: DAX starts X2 and X1 by radio, each 30 s ahead, and Bi-DAX sets X1's stick.
  - until: X1_gates.up and not X1.RS
  - {fault: repeat, on: east_to_west,
     about: Now the last real message is repeated in place of the new ones. That is as good as silence.}
  - {expect: not (X1_XR or X2_XR), within: 20s}
  - {repair: east_to_west, about: "The channel is free again, and the roads open."}
  - {expect: X1_XR and X2_XR and X3_XR and X4_XR, within: 30s}
measures:
  warning_time: {min: 28s, max: 32s}
