# Weighting finds a solution soonest, and the relaxation sees what no local move does.
type: portfolio
members: [row_weighting, relaxation_search, meet_in_the_middle]
