plugins: [build]

problems:
  torus: {type: random_maxcut, size: 400, graph: torus}
  qubo: {type: random_qubo, size: 250}
  trap: {type: trap, blocks: 4}

algorithms:
  mine: {type: multistart, local_search: my_component}
  mine under ils: {type: ils, local_search: my_component}
  blga: {type: multistart, local_search: blga}

budget: {evaluations: 100000}
runs: 20
baseline: blga
