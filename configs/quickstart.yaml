# BLGA against three other searches, on generated problems. It needs no data.
problems:
  torus: {type: random_maxcut, size: 800, graph: torus}
  qubo: {type: random_qubo, size: 500}
  trap: {type: trap, blocks: 4}
  deceptive: {type: deceptive, blocks: 50}

algorithms:
  blga: {type: multistart, local_search: blga}
  first: {type: multistart, local_search: first_improvement}
  ils around blga: {type: ils, local_search: blga}
  auto: auto

budget: {evaluations: 100000}
runs: 20
baseline: blga
