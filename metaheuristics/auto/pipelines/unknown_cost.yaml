type: by_cost
constructor: densities
dear: $expensive
cheap: $cheap
