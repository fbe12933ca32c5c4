problem: {type: command, command: [sh, score.sh], size: 10, sense: max}
algorithm: blga
budget: {evaluations: 30}
