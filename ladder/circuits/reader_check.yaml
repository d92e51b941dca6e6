format: 1
about: Checks an identity reader against the island of the site that it stands at.

inputs:
  NAMED: {about: The reader has a train beside it}
  IR: {about: The site's island relay}
  IN_USE: {about: 'Some reader has named a train, so trains here carry identities'}

rungs:
  - {coil: NAMED_STICK, when: NAMED or (NAMED_STICK and not previous(IR)), about: It has named the train on the island}
  - coil: UNNAMED
    about: Stick. The last train left the island with no name.
    when: not NAMED and (UNNAMED or (rose(IR) and not NAMED_STICK))

alarms:
  - name: MISSED
    about: The reader missed a train, so it would not report one that fails to shunt.
    when: UNNAMED and IN_USE
