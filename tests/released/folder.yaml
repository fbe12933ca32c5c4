# 0.1.0 wrote folder/ from this. Each of its algorithms has gained parameters since.
problems:
  nk: {type: nk, size: 16, k: 2, per_run: true}
  trap: {type: trap, blocks: 1}
algorithms:
  memetic: {type: memetic, local_search: first_improvement, crossover: [uniform, one_point]}
  tabu: tabu
budget: {evaluations: 1000}
runs: 2
