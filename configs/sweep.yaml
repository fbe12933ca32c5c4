# A list where one value is wanted is a sweep. A `file` may be a glob, such as gset/G*.
problems:
  torus: {type: random_maxcut, graph: torus, size: [100, 400]}

algorithms:
  # blga/p_f=0.9, blga/p_f=0.95 and blga/p_f=0.99
  blga: {type: blga, p_f: [0.9, 0.95, 0.99]}
  # cross/ils/tabu, cross/ils/kopt, cross/vns/tabu and cross/vns/kopt
  cross: {type: [ils, vns], local_search: [tabu, kopt]}

budget: {evaluations: 50000}
runs: 10
baseline: blga/p_f=0.95
