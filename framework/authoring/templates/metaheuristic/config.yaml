plugins: [build]

problems:
  torus: {type: random_maxcut, size: 400, graph: torus}
  qubo: {type: random_qubo, size: 250}
  trap: {type: trap, blocks: 4}

algorithms:
  mine: {type: my_component, local_search: blga}
  blga: {type: multistart, local_search: blga}

budget: {evaluations: 100000}
runs: 20
baseline: blga
