{type: one_plus_one, mutation: heavy_tailed, budget: {share: 0.3}}
