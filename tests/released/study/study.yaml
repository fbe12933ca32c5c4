problems:
  model: {type: model, file: model.lp}
  graph: {type: maxcut, file: graph.txt}
  ones: {type: onemax, size: 12}
  script: {type: command, command: [sh, score.sh], size: 10, sense: max}
algorithms: [auto, blga]
budget: {evaluations: 60}
runs: 2
trace: true
