format: 1
about: One pump's starter, with failure to run, a rest between runs, and hours run.
inputs:
  CALL: {about: The station wants this pump}
  READY: {about: Its selector is at auto and its overload has not tripped}
  RUNNING: {about: Its contactor has closed}
  RESET: {default: false, about: Clears a failure}
outputs: [RUN, AVAILABLE, RUN_TIME, STARTS]
parameters:
  PROVE: {value: 5s, min: 100ms, max: 2min, about: Time for the contactor to follow the command}
  REST: {value: 30s, min: 0s, max: 1h, about: The least time between a stop and the next start}
rungs:
  - coil: FAILED
    about: It was told to run and did not. A contact that cannot be read proves no failure.
    when: held(RUN and valid(RUNNING) and not RUNNING, PROVE) or (FAILED and not RESET)
    retain: true
  - coil: AVAILABLE
    about: It would run if called.
    when: READY and not FAILED
  - coil: RESTED
    about: It has stood long enough to start. After a restart nobody knows, so it rests in full.
    when: not RUN
    pickup: REST
  - coil: RUN
    about: Closes the contactor.
    when: CALL and AVAILABLE and (RUN or RESTED)
  - block: TICK
    about: Turns over each second while it runs, so the time run changes once a second and not in every scan.
    type: FLASHER
    with: {IN: RUNNING, PT: 500ms}
  - register: RUN_TIME
    about: Time run, to the nearest second of each run.
    type: duration
    value: RUN_TIME + 1s
    when: RUNNING and fell(TICK.Q)
    retain: true
  - register: STARTS
    about: How often it has started.
    type: int
    value: STARTS + 1
    when: rose(RUNNING)
    retain: true
invariants:
  - name: runs-only-when-called-and-ready
    holds: not RUN or (CALL and READY)
alarms:
  - name: FAILED_TO_RUN
    about: The pump did not follow its command. It is locked out until reset
    when: FAILED
    priority: high
    help: Check the contactor, the supply and the drive. Then write RESET.
  - name: NOT_READY
    about: The pump is switched off or has tripped
    when: valid(READY) and not READY
    priority: medium
    help: Check the selector and the overload. If the pump is out for service, shelve this.
  - name: RUNS_UNCALLED
    when: held(RUNNING and not RUN, PROVE)
    latch: true
    about: The contactor is closed with no command
    priority: high
    help: Unless somebody runs it by hand, isolate the pump. Its contactor may have welded.
