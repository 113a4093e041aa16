"""Prints the unrooted RF distance of two Newick files, as rapidtrees gives it."""

import sys
from pathlib import Path

import rapidtrees


def distance(paths: list[str]) -> int:
    texts = (Path(path).read_text().strip() for path in paths)
    _, matrix = rapidtrees.pairwise_rf_from_newick_iter(paths, texts, [{}], [0, 0])
    return int.from_bytes(matrix[4:8], sys.byteorder)


if __name__ == "__main__":
    print(distance(sys.argv[1:]))
