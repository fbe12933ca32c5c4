# Weighting finds a solution soonest, and the relaxation sees what no local move does.
type: portfolio
members: [{type: row_weighting, budget: {share: 0.5}}, relaxation_search]
