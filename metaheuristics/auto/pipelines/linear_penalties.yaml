# The rows are a guess, so searches of the QUBO as it stands race those that use them, and one has
# the last word, in case it pays to break a row.
type: sequence
stages:
  - type: race
    budget: {share: 0.95}
    members:
      - {type: portfolio, members: [row_weighting, relaxation_search, meet_in_the_middle]}
      - compound_annealing
      - penalty_annealing
      - {type: ils, local_search: quadratic_tabu}
      - $specialised
  - {type: ils, local_search: quadratic_tabu}
