format: 1
about: The two crossings, with safety relays that hold for longer.
like: multi_crossing.yaml
tables: {DROP_AWAY: 2.4s}
