format: 1
like: turnout.yaml
about: The same site while it is being commissioned, when forces are allowed. For ladder/turnout.yaml.
forces: {longest: 10min}
