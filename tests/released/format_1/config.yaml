problems:
  trap:
    type: trap
    blocks: 1
    reference: 220
  nk:
    type: nk
    size: 12
    k: 2
    neighbours: adjacent
    seed: 1
    per_run: true
algorithms:
  blga:
    type: multistart
    local_search:
      type: blga
      population: 10
      p_f: 0.95
      mates: 10
      n_ass: 5
      n_t: 15
    constructor:
      type: random
      ones: 0.5
  ils:
    type: ils
    local_search:
      type: tabu
      spread: 10
      aspiration: true
    constructor:
      type: random
      ones: 0.5
    perturbation: random_flips
    acceptance: not_worse
    restart_after: 500
budget:
  evaluations: 60
seed: 1
threads: 1
runs: 2
baseline: blga
