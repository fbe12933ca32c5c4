# Weighting is at its best when few clauses stay false, and annealing when many do. Cores prove
# only the first kind, and quickly if at all.
type: sequence
stages:
  - {type: clause_weighting, budget: {share: 0.3}}
  - {type: annealing, budget: {share: 0.25}}
  - {type: core_guided, budget: {share: 0.1}}
  - clause_weighting
