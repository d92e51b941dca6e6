format: 1
like: multi_crossing.yaml
layout: ../sim_plant/layouts/multi_crossing_ten.yaml
tables: ../ladder/multi_crossing_ten.yaml
