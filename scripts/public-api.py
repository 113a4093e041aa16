#!/usr/bin/env python3
"""Prints all that the library crates promise, which is what their rustdoc shows, an item a line.

CI compares this with docs/public-api.txt. Lines may be added to that file; a released one must go on holding.
"""

import html
import json
import os
import re
import subprocess
from pathlib import Path

MEMBER = re.compile(r'<h[34] class="code-header">(.*?)</h[34]>|<span id="(?:structfield|variant)\.[^>]*>.*?<code>(.*?)</code>', re.S)


def plain(markup: str) -> str:
    words = " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).split())
    return words.replace("( ", "(").replace(", )", ")")


def lines_of(page: Path) -> list[str]:
    text, (kind, name, _) = page.read_text(), page.name.split(".")
    if kind in ("struct", "enum"):
        own = re.split(r'<h2 id="(?:trait|synthetic)-implementations"', text)[0]
        members = [plain(header or field) for header, field in MEMBER.findall(own)]
        return [f"{kind} {name}"] + [f"{name}: {member}" for member in members if not member.startswith("impl")]
    return [plain(found).split(" //")[0] for found in re.findall(r'<pre class="rust item-decl">(.*?)</pre>', text, re.S)[:1]]


def main() -> None:
    strict = {**os.environ, "RUSTDOCFLAGS": "-D warnings"}
    subprocess.run(["cargo", "doc", "--locked", "--workspace", "--lib", "--no-deps"], check=True, env=strict)
    metadata = subprocess.check_output(["cargo", "metadata", "--format-version", "1", "--no-deps"])
    for crate in sorted(Path(json.loads(metadata)["target_directory"], "doc").glob("concertina_*")):
        for page in sorted(crate.glob("*.*.html")):
            for line in lines_of(page):
                print(f"{crate.name}  {line}")


if __name__ == "__main__":
    main()
