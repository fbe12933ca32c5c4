# bitclimb solve examples/settings/config.yaml
problem:
  type: command
  command: [python3, train.py]
  sense: min
  cache: true
  variables:
    - {name: method, type: categorical, values: [plain, momentum, nesterov]}
    - {name: rate, type: real, low: 0.0001, high: 1, log: true, bits: 10}
    - {name: inertia, type: real, low: 0, high: 0.99, bits: 8}
    - {name: warm_up, type: integer, low: 0, high: 20}
budget: {evaluations: 2000}
