# Nothing is known, so: quick descents, then annealing, then a search that learns the structure.
type: sequence
stages:
  - type: ils
    local_search: {type: first_improvement, reshuffle: false}
    strength: 4
    budget: {share: 0.2}
  - {type: annealing, budget: {share: 0.3}}
  - {type: ils, local_search: {type: adaptive_blga, population: 20}}
