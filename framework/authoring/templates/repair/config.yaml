plugins: [build]

problems:
  cover: {type: random_set_cover}
  jobs: {type: random_generalised_assignment}

algorithms:
  mine: {type: ils, local_search: {type: blga, repair: my_component}}
  greedy: {type: ils, local_search: {type: blga, repair: greedy_repair}}

budget: {evaluations: 10000}
runs: 10
baseline: greedy
