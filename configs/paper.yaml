# Table 2 of Garcia-Martinez, Lozano and Molina, "A Local Genetic Algorithm for Binary-Coded
# Problems" (2006): four local searches under multi-start.
include: paper_suite.yaml

algorithms:
  first: {type: multistart, local_search: first_improvement}
  best: {type: multistart, local_search: best_improvement}
  randk: {type: multistart, local_search: randk}
  blga:
    type: multistart
    local_search: {type: blga, population: 500, p_f: 0.95, mates: 10, n_ass: 5, n_t: 15}

baseline: blga
