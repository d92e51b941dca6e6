format: 1
about: What any logic must do with a switch, as seen from its terminals. It drives nothing.

inputs:
  ASKED_N, ASKED_X: {about: Someone entitled to that position asks for it}
  SWN, SWX, RESET, ALIGN_N, ALIGN_X, FAULT:

parameters:
  T_THROW: 10s

rungs:
  - {coil: TO_N, when: ALIGN_N, about: Observer. A coil has an edge even while an input is not valid}
  - {coil: TO_X, when: ALIGN_X, about: Observer}
  - {coil: STARTS_N, when: rose(TO_N), about: Observer. A throw to normal starts in this scan}
  - {coil: STARTS_X, when: rose(TO_X), about: Observer. A throw to crossing starts in this scan}
  - {coil: FAULTED, when: FAULT, retain: true, about: Observer. Remembers the fault across a restart}
  - coil: FALLS_UNBIDDEN
    about: Observer. Detection falls with no command on.
    when: (fell(SWN) or fell(SWX)) and not (previous(TO_N) or previous(TO_X))

invariants:
  - name: W1-one-command
    holds: not (ALIGN_N and ALIGN_X)
  - name: W1-throws-only-as-asked
    holds: (ASKED_N or not STARTS_N) and (ASKED_X or not STARTS_X)
  - name: W3-double-detection-is-a-fault
    holds: FAULT or not (SWN and SWX)
  - name: W3-fault-stops-the-motor
    holds: not (FAULT and (ALIGN_N or ALIGN_X))
  - name: W3-fault-stays-until-reset
    holds: FAULT or not previous(FAULTED) or rose(RESET)
  - name: W3-reset-clears-a-fault-whose-cause-is-gone
    holds: not (FAULT and previous(FAULTED) and rose(RESET)) or (SWN and SWX) or FALLS_UNBIDDEN or SYS.RETAINED_STALE
  - name: W4-lost-detection-is-a-fault
    holds: FAULT or not FALLS_UNBIDDEN
  - name: W4-lost-link-starts-no-throw
    holds: not (STARTS_N or STARTS_X) or (valid(SWN) and valid(SWX))
  - name: W6-throw-is-finished
    holds: FAULT or ((SWN or not fell(TO_N)) and (SWX or not fell(TO_X)))
  - name: W6-throw-ends-at-detection
    holds: not ((ALIGN_N and SWN) or (ALIGN_X and SWX))
  - name: W6-stall-ends
    about: With the rule that a throw is finished, this makes a stall a fault.
    holds: not held(ALIGN_N or ALIGN_X, T_THROW)
