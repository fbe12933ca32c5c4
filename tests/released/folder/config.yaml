problems:
  nk:
    type: nk
    size: 16
    k: 2
    neighbours: adjacent
    seed: 1
    per_run: true
  trap:
    type: trap
    blocks: 1
algorithms:
  memetic/crossover=uniform:
    type: memetic
    local_search:
      type: first_improvement
      reshuffle: true
    constructor:
      type: random
      ones: 0.5
    population: 8
    crossover: uniform
    mutation: 0.01
    min_distance: 0.05
    restart_after: 100
  memetic/crossover=one_point:
    type: memetic
    local_search:
      type: first_improvement
      reshuffle: true
    constructor:
      type: random
      ones: 0.5
    population: 8
    crossover: one_point
    mutation: 0.01
    min_distance: 0.05
    restart_after: 100
  tabu:
    type: multistart
    local_search:
      type: tabu
      spread: 10
      aspiration: true
    constructor:
      type: random
      ones: 0.5
budget:
  evaluations: 1000
seed: 1
threads: 1
runs: 2
baseline: memetic/crossover=uniform
