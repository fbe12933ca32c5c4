"""Scores a choice of features: the accuracy of a nearest-centroid classifier, less 1% for each.

bitclimb starts this once for each run, and writes one line of 0s and 1s for each choice.
The data is generated: of its 20 features, only numbers 2, 7 and 11 (from 0) tell the classes apart.
"""

import random
import sys

FEATURES = 20
USEFUL = {2, 7, 11}

Sample = tuple[list[float], int]


def generate(count: int, seed: int) -> list[Sample]:
    draw = random.Random(seed)
    return [
        ([draw.gauss(1.5 * label if f in USEFUL else 0, 1) for f in range(FEATURES)], label)
        for label in (0, 1)
        for _ in range(count)
    ]


def centroid(samples: list[Sample], label: int) -> list[float]:
    rows = [row for row, own in samples if own == label]
    return [sum(column) / len(rows) for column in zip(*rows)]


def accuracy(chosen: list[int], centroids: list[list[float]], samples: list[Sample]) -> float:
    def predict(row: list[float]) -> int:
        distances = [sum((row[f] - centre[f]) ** 2 for f in chosen) for centre in centroids]
        return distances.index(min(distances))

    return sum(predict(row) == label for row, label in samples) / len(samples)


def main() -> None:
    training, held_out = generate(50, seed=1), generate(200, seed=2)
    centroids = [centroid(training, label) for label in (0, 1)]
    for line in sys.stdin:
        chosen = [f for f, bit in enumerate(line.strip()) if bit == "1"]
        # Without flush, bitclimb would wait for an answer that Python still holds.
        print(round(accuracy(chosen, centroids, held_out) - 0.01 * len(chosen), 6), flush=True)


if __name__ == "__main__":
    main()
