type: p3
constructor: densities
local_search: {type: frugal_descent, patience: 0.15, pairs: 0}
