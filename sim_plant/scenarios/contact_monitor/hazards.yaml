format: 1
hazards: []
