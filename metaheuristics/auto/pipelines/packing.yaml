# The genetic algorithm has a good answer soonest, and the relaxation can prove one.
type: portfolio
members: [repair_genetic, relaxation_search]
