format: 999
rungs: []
