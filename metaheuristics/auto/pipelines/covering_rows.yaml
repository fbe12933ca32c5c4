# On covers and packings, the relaxation says little unless the costs differ widely.
type: portfolio
members: [row_weighting, {type: relaxation_search, budget: {share: 0.5}}]
