# The first two are for tours and colourings. Elsewhere, annealing is far the quicker if short moves
# keep the constraints satisfied, and weighting needs no such moves.
type: portfolio
members: [tour_annealing, clash_annealing, {type: row_weighting, budget: {share: 0.4}}, row_annealing]
