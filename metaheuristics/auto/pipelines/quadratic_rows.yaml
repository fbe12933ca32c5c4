# Annealing is far the quicker wherever short moves keep the rows, and weighting needs none.
type: portfolio
members: [{type: row_weighting, budget: {share: 0.4}}, row_annealing]
