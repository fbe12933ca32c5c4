# Weighting finds a solution soonest, and the relaxation sees what no local move does. The last passes
# its turns unless the model is a few equations.
type: portfolio
members: [row_weighting, relaxation_search, meet_in_the_middle]
