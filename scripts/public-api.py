#!/usr/bin/env python3
"""Holds the library crates to docs/public-api.txt, which lists all that is promised, an item a line.

Every line of that file must still be true by rustdoc. It must also list all that `concertina_api` defines outside
its module `explorer`, and the enums that it re-exports. `--update` adds those lines. A released line is never removed.
"""

import html
import json
import os
import re
import subprocess
import sys
from pathlib import Path

PROMISE = Path(__file__).resolve().parent.parent / "docs" / "public-api.txt"
API = "concertina_api"
NOT_PROMISED = f"{API}::explorer"
MEMBER = re.compile(
    r'<h[34] class="code-header">(.*?)</h[34]>|<span id="(?:structfield|variant)\.[^>]*>.*?<code>(.*?)</code>', re.DOTALL
)


def plain(markup: str) -> str:
    words = " ".join(html.unescape(re.sub(r"<[^>]*>", "", markup)).replace("#[non_exhaustive]", "").split())
    return words.replace("( ", "(").replace(", )", ")")


def items_of(page: Path) -> list[str]:
    text = page.read_text()
    kind, name, _ = page.name.split(".")
    if kind in ("struct", "enum"):
        inherent = re.split(r'<h2 id="(?:trait|synthetic)-implementations"', text)[0]
        members = [plain(header or field) for header, field in MEMBER.findall(inherent)]
        return [f"{kind} {name}"] + [f"{name}: {member}" for member in members if not member.startswith("impl")]
    declarations = re.findall(r'<pre class="rust item-decl">(.*?)</pre>', text, re.DOTALL)
    return [plain(found).split(" //")[0] for found in declarations[:1]]


def lines_of(docs: Path, pattern: str) -> list[str]:
    pages = sorted(page for page in docs.glob(pattern) if "Redirecting to" not in page.read_text()[:2000])
    return [f"{'::'.join(page.relative_to(docs).parent.parts)}  {item}" for page in pages for item in items_of(page)]


def api_lines(docs: Path) -> list[str]:
    index = (docs / API / "index.html").read_text()
    exports = [plain(found) for found in re.findall(r'<dt id="reexport\.[^>]*>(.*?)</dt>', index, re.DOTALL)]
    lines = [f"{API}  {export}" for export in exports] + lines_of(docs, f"{API}/**/*.*.html")
    lines = [line for line in lines if not line.startswith(NOT_PROMISED)]
    for crate, name in re.findall(r"pub use (\w+)::(\w+);", " ".join(exports)):
        lines += lines_of(docs, f"{crate}/enum.{name}.html")
    return lines


def spelled_alike(line: str) -> str:
    """Rustdoc spells `Self` and a crate's `Result` out once an item has moved and is re-exported."""
    owner = line.split()[1].removesuffix(":")
    return re.sub(r"\bSelf\b", owner, line).replace(", Error>", ">")


def main() -> int:
    strict = {**os.environ, "RUSTDOCFLAGS": "-D warnings"}
    subprocess.run(["cargo", "doc", "--locked", "--workspace", "--lib", "--no-deps"], check=True, env=strict)
    metadata = subprocess.check_output(["cargo", "metadata", "--format-version", "1", "--no-deps"])
    docs = Path(json.loads(metadata)["target_directory"], "doc")
    promised = PROMISE.read_text().splitlines()
    of_api = api_lines(docs)
    true = {spelled_alike(line) for line in of_api + lines_of(docs, "concertina_*/*.*.html")}
    broken = [line for line in promised if spelled_alike(line) not in true]
    unlisted = [line for line in of_api if line not in promised]
    if sys.argv[1:] == ["--update"]:
        PROMISE.write_text("".join(f"{line}\n" for line in promised + unlisted))
        unlisted = []
    for problem, lines in (("promised, but no longer there", broken), ("exported, but not listed", unlisted)):
        for line in lines:
            print(f"{problem}: {line}", file=sys.stderr)
    return 1 if broken or unlisted else 0


if __name__ == "__main__":
    sys.exit(main())
