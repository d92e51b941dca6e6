format: 1
about: >-
  Checks one decoder relay by its contact, which must be closed in each step that sends its word and open in
  every other. Two bad frames running are a fault.

inputs:
  CONTACT: {about: The read-back contact}
  ASKED: {about: The word that was last sent is this relay's}
  LOOK: {about: The step is over}
  ENDED: {about: So is the frame}
  RESET: {about: The maintainer's reset}

outputs: [FAILED, UNPROVED]

rungs:
  - coil: BAD_BEFORE
    about: The last frame was bad.
    when: (previous(ENDED) and BAD) or (BAD_BEFORE and not previous(ENDED))
  - coil: BAD
    about: This frame is bad.
    when: (LOOK and (CONTACT xor ASKED)) or (BAD and not previous(ENDED))
  - coil: FAILED
    about: Stick. The word is withheld. A reset lets it be tried again, unless the contact is wrong as it stands.
    when: (BAD and BAD_BEFORE) or (FAILED and not (RESET and not BAD and not BAD_BEFORE))
    retain: true
  - coil: UNPROVED
    about: The alarm, which stays after a reset until the contact has been seen to close.
    when: FAILED or (UNPROVED and not (LOOK and ASKED and CONTACT))
    retain: true

invariants:
  - name: a-fault-stays-until-reset
    holds: RESET or not fell(FAILED)
