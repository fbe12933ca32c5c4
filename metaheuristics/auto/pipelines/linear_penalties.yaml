# The constraints are a guess, so searches of the QUBO as it stands race those that use them, and one has
# the last word, in case it pays to violate one. The first three drop out on constraints of another kind.
type: sequence
stages:
  - {type: multistart, local_search: $descent, starts: 1, budget: {share: 0.9}}
  - type: race
    members:
      - partition_search
      - conflict_tabu
      - meet_in_the_middle
      - {type: portfolio, members: [row_weighting, relaxation_search]}
      - compound_annealing
      - penalty_annealing
      - {type: ils, local_search: quadratic_tabu}
  - {type: ils, local_search: quadratic_tabu, budget: {share: 0.05}}
