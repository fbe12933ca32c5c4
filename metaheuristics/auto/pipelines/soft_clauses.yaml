# Weighting is at its best when few clauses stay false, and annealing when many do.
type: sequence
stages:
  - {type: clause_weighting, budget: {share: 0.3}}
  - {type: annealing, budget: {share: 0.25}}
  - clause_weighting
