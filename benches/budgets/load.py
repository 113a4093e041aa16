"""Loads a Newick file with the named package, and prints its node count."""

import json
import os
import sys
from collections.abc import Callable


def with_compact_tree(path: str) -> int:
    from CompactTree import compact_tree

    return int(compact_tree(path).get_num_nodes())


def with_treeswift(path: str) -> int:
    from treeswift import read_tree_newick

    return int(read_tree_newick(path).num_nodes())


def with_ete(path: str) -> int:
    from ete4 import Tree

    with open(path) as file:
        return sum(1 for _ in Tree(file).traverse())


def with_taxonium(path: str) -> int:
    """Taxonium's viewer needs large trees converted first."""
    from taxoniumtools.newick_to_taxonium import do_processing

    do_processing(path, "taxonium.jsonl")
    with open("taxonium.jsonl") as file:
        return int(json.loads(file.readline())["total_nodes"])


LOADERS: dict[str, Callable[[str], int]] = {
    "compacttree": with_compact_tree,
    "treeswift": with_treeswift,
    "ete4": with_ete,
    "taxoniumtools": with_taxonium,
}

if __name__ == "__main__":
    print(LOADERS[sys.argv[1]](sys.argv[2]), flush=True)
    os._exit(0)
