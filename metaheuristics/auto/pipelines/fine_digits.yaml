# The specialised search cannot see the smallest terms, so one that sees every digit follows it.
type: sequence
stages:
  - type: sequence
    budget: {share: $share}
    stages:
      - $specialised
  - {type: ils, local_search: tabu}
