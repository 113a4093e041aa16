"""Prints, as JSON, what DendroPy and Biopython read from a Newick or Nexus file."""

import json
import sys
from typing import Any

import dendropy  # type: ignore
from Bio import AlignIO, Phylo  # type: ignore


def read_tree(path: str, schema: str) -> dict[str, Any]:
    tree = dendropy.Tree.get(path=path, schema=schema)
    other = Phylo.read(path, schema)
    leaves = tree.leaf_nodes()
    return {
        "dendropy": {
            "leaves": [[leaf.taxon.label, leaf.edge.length] for leaf in leaves],
            "inner": [node.label for node in tree.preorder_internal_node_iter()],
            "attributes": [leaf.annotations.values_as_dict() for leaf in leaves],
        },
        "biopython": {
            "names": [leaf.name for leaf in other.get_terminals()],
            "lengths": [leaf.branch_length for leaf in other.get_terminals()],
            "sizes": [node.count_terminals() for node in other.get_nonterminals()],
        },
    }


def read_rows(path: str) -> dict[str, Any]:
    matrix = dendropy.DnaCharacterMatrix.get(path=path, schema="nexus")
    return {
        "dendropy": [[taxon.label, str(row)] for taxon, row in matrix.items()],
        "biopython": [[row.id, str(row.seq)] for row in AlignIO.read(path, "nexus")],
    }


def main(path: str) -> None:
    with open(path, encoding="utf-8") as file:
        text = file.read()
    schema = "nexus" if text.startswith("#NEXUS") else "newick"
    has_tree = schema == "newick" or "BEGIN TREES" in text
    print(json.dumps(read_tree(path, schema) if has_tree else read_rows(path)))


if __name__ == "__main__":
    main(sys.argv[1])
