format: 1
about: Watches a site's mains and battery. The battery hides a loss of the mains, and the mains hide a bad battery.

inputs:
  MAINS_ON: {default: true, about: The power-off relay. Up while the mains feed the charger}
  BATTERY_OK: {default: true, about: Up while the battery holds its voltage}

outputs: [POWER_OK]

rungs:
  - coil: POWER_OK
    about: Down calls the maintainer.
    when: MAINS_ON and BATTERY_OK and not BATTERY_LOW

invariants:
  - name: either-supply-calls-the-maintainer
    holds: not POWER_OK or (MAINS_ON and BATTERY_OK)

alarms:
  - name: MAINS_LOST
    about: The site is running on its battery.
    when: valid(MAINS_ON) and not MAINS_ON
    priority: medium
    help: Check the breaker and call the supplier. Bring a generator before the battery runs low.
  - name: BATTERY_LOW
    about: The battery has run low or failed. One that recovers on charge may still be worn out.
    when: valid(BATTERY_OK) and not BATTERY_OK
    latch: true
    priority: high
    help: With the mains off, bring a generator at once. Otherwise test the battery and its charger.
