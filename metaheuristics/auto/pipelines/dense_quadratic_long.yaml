# One chain for an early answer, and then 64 replicas, which are the more reliable.
type: sequence
stages:
  - {type: chain_annealing, start: $start, budget: {evaluations: $evaluations}}
  - replica_annealing
