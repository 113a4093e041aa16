#!/usr/bin/env python3
"""Prints the licences of the crates that are built into the binary for a platform, each text once."""

import json
import re
import subprocess
import sys
from collections import defaultdict
from pathlib import Path

# Fonts and bundled C libraries bring their own, in folders of their own.
LICENCE_FILE = re.compile(r"(licen[cs]e|copying|copyright|notice|unlicense|ofl|ufl|hack-regular)(?!.*\.(rs|ttf)$)|.*-license\.txt", re.IGNORECASE)


def cargo(*words: str) -> str:
    return subprocess.run(["cargo", *words, "--locked"], check=True, stdout=subprocess.PIPE, text=True).stdout


def main(platform: str) -> None:
    tree = cargo("tree", "-p", "concertina", "-e", "normal,no-proc-macro", "--prefix", "none", "--target", platform)
    built_in = {" ".join(line.split()[:2]) for line in tree.splitlines()}
    packages = json.loads(cargo("metadata", "--format-version", "1", "--filter-platform", platform))["packages"]
    users: dict[str, list[str]] = defaultdict(list)
    print("Concertina is built from these crates. Where one offers a choice of licences, all of its texts follow.\n")
    for package in packages:
        title = f"{package['name']} v{package['version']}"
        if package["source"] is None or title not in built_in:
            continue
        print(f"{title}: {package['license']}; {package['repository'] or 'https://crates.io/crates/' + package['name']}")
        for path in sorted(Path(package["manifest_path"]).parent.rglob("*")):
            if path.is_file() and LICENCE_FILE.match(path.name):
                users[path.read_text(errors="replace").strip()].append(title)
    for text, titles in users.items():
        print(f"\n{'=' * 100}\n{', '.join(dict.fromkeys(titles))}\n\n{text}")


if __name__ == "__main__":
    main(sys.argv[1])
