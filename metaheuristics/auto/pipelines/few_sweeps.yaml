# Too few evaluations for a specialised search: anneals that share them out.
type: multistart
local_search: {type: annealing, sweeps: $sweeps}
