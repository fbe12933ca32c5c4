problems:
  model:
    type: model
    file: /original/study/model.lp
    index: 1
  graph:
    type: maxcut
    file: /original/study/graph.txt
    index: 1
  ones:
    type: onemax
    size: 12
  script:
    type: command
    command: [sh, score.sh]
    size: 10
    sense: max
    timeout: 30
    parallel: false
    folder: /original/study
    cache: false
    noisy: false
algorithms:
  auto: auto
  blga:
    type: multistart
    local_search:
      type: blga
      population: 500
      p_f: 0.95
      mates: 10
      n_ass: 5
      n_t: 15
      evaluate_population: true
    constructor:
      type: random
      ones: 0.5
      repair: greedy_repair
budget:
  evaluations: 60
seed: 1
threads: 1
trace: true
runs: 2
baseline: auto
