# There may be penalties, but no rows are known. Compound moves cross them, and tabu search sees
# every scale of weights.
type: race
members:
  - $specialised
  - compound_annealing
  - {type: ils, local_search: quadratic_tabu}
