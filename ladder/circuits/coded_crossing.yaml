format: 1
about: One crossing's two-of-five word, which is sent in its step of each frame only while it may stay clear.

inputs:
  MAY_CLEAR: {about: No train is due and all that it depends on is sound}
  SITE_CAUSE: {type: int, about: The cause of a fault at one of its own sites. 0 is none}
  DEVICE_CAUSE: {type: int, default: 0, about: The same for its warning devices and its power}
  CONTACT: {about: Its relay's read-back contact}
  SENT: {type: int, about: The word that was last sent}
  STEP: {type: int, about: The step of the frame}
  LOOK: {about: The step is over}
  ENDED: {about: So is the frame}
  RESET: {about: The maintainer's reset}

outputs: [CODE, CLEAR, WORD, CAUSE, ALARM_CODE]

parameters:
  NUMBER: {value: 1, min: 1, about: Which of the ten words it has}

rungs:
  - register: CODE
    about: 11000, 10100, 10010, 10001, 01100, 01010, 01001, 00110, 00101 or 00011.
    type: int
    value: >-
      select(NUMBER == 1, 24, select(NUMBER == 2, 20, select(NUMBER == 3, 18, select(NUMBER == 4, 17,
      select(NUMBER == 5, 12, select(NUMBER == 6, 10, select(NUMBER == 7, 9, select(NUMBER == 8, 6,
      select(NUMBER == 9, 5, select(NUMBER == 10, 3, 0))))))))))

  - block: RELAY
    about: Checks its decoder relay.
    type: wayside:read_back
    with: {CONTACT: CONTACT, ASKED: SENT == CODE, LOOK: LOOK, ENDED: ENDED, RESET: RESET}

  - {coil: CLEAR, when: MAY_CLEAR and not RELAY.FAILED, about: Up while its word is in the frame. Down warns}
  - {register: WORD, type: int, value: 'select(CLEAR and STEP == NUMBER, CODE, 0)', about: Its part of this step}
  - register: CAUSE
    about: Why it is in alarm. Its relay comes first, then its sites, then its devices.
    type: int
    value: select(RELAY.UNPROVED, 6, select(SITE_CAUSE != 0, SITE_CAUSE, DEVICE_CAUSE))
  - register: ALARM_CODE
    about: Its number and the cause, for the telephone line.
    type: int
    value: select(CAUSE == 0, 0, 10 * NUMBER + CAUSE)

alarms:
  - {name: ALARM, when: CAUSE != 0, about: The crossing has a fault. Its CAUSE says which}
