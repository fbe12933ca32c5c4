# bitclimb solve examples/feature_selection/config.yaml
problem:
  type: command
  command: [python3, score.py]
  size: 20
  sense: max
  cache: true
budget: {evaluations: 1000}
