format: 1
like: motion_crossing.yaml
about: The same site while it is being commissioned, when forces are allowed. For ladder/motion_crossing.yaml.
forces: {longest: 10min}
