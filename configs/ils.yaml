# Swap the driver with one word:  --set algorithm.type=memetic
problem: {type: random_maxcut, size: 400, graph: torus}
algorithm:
  type: ils
  local_search: {type: blga, population: 100}
budget: {evaluations: 100000}
runs: 10
