"""A program with settings to tune: 100 steps of gradient descent down a narrow valley.

bitclimb writes one JSON object for each choice of settings, and reads the log of the final loss.
"""

import json
import math
import sys

CURVATURES = [1.0, 10.0, 100.0]


def final_loss(method: str, rate: float, inertia: float, warm_up: int) -> float:
    kept = 0.0 if method == "plain" else inertia
    loss = 0.0
    for curvature in CURVATURES:
        position, velocity = 1.0, 0.0
        for step in range(100):
            ahead = position + kept * velocity if method == "nesterov" else position
            velocity = (
                kept * velocity - rate * min(1, (step + 1) / (warm_up + 1)) * curvature * ahead
            )
            position = max(-1e6, min(1e6, position + velocity))
        loss += curvature * position**2 / 2
    return loss


def main() -> None:
    for line in sys.stdin:
        print(math.log10(final_loss(**json.loads(line)) + 1e-30), flush=True)


if __name__ == "__main__":
    main()
