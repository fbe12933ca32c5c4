plugins: [build]

problem: {type: my_component, size: 40}

algorithms:
  blga: {type: multistart, local_search: blga}
  tabu: {type: multistart, local_search: tabu}
  auto: auto

budget: {evaluations: 20000}
runs: 20
baseline: blga
