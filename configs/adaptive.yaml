# adaptive_blga and auto against the paper's BLGA, on the paper's suite.
include: paper_suite.yaml

algorithms:
  blga: {type: multistart, local_search: blga}
  adaptive_blga: {type: multistart, local_search: adaptive_blga}
  auto: auto

seed: 20260  # Not one that was used for tuning.
baseline: blga
