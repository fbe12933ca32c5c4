# One example of each way to put searches together.
problem: {type: random_qubo, size: 250}

algorithms:
  # A local search on its own runs under multi-start.
  tabu: tabu
  # Drivers take their constructor and perturbation as components too.
  ils:
    type: ils
    local_search: kopt
    constructor: greedy
    perturbation: connected
    strength: 10
    acceptance: metropolis
  grasp: {type: grasp, local_search: first_improvement, path_relinking: true}
  memetic: {type: memetic, local_search: first_improvement}
  # vnd makes one local search of several.
  vns: {type: vns, local_search: {type: vnd, local_searches: [first_improvement, kopt]}}
  # With a budget of its own, a metaheuristic can stand for a local search.
  nested:
    type: multistart
    local_search: {type: ils, local_search: first_improvement, budget: {evaluations: 20000}}
  # Each stage starts from the best so far. Stages without a budget share what is left.
  staged:
    type: sequence
    stages:
      - {type: annealing, budget: {share: 0.6}}
      - {type: ils, local_search: blga}

budget: {evaluations: 100000}
runs: 10
