plugins: [build]

problems:
  torus: {type: random_maxcut, size: 400, graph: torus}
  qubo: {type: random_qubo, size: 250}
  trap: {type: trap, blocks: 4}

algorithms:
  mine: {type: ils, local_search: {type: first_improvement, neighbourhood: my_component}}
  mine under annealing: {type: annealing, neighbourhood: my_component}
  flips: {type: ils, local_search: first_improvement}

budget: {evaluations: 100000}
runs: 20
baseline: flips
