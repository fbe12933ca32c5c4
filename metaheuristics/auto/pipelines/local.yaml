# A flip changes few gains, so each small kick is repaired where it fell.
type: ils
local_search: focused_descent
perturbation: connected
strength: 3
