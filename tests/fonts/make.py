"""Writes the two fonts of this folder, which differ only in their kind of outlines. It needs `pip install fonttools`.

Every glyph is a block of its own height. The private-use characters from U+E001 on have 300 of them, and U+E000 has none.
Hebrew alef and bet look like U+E001 and U+E002. Arabic beh looks like U+E003 alone, like U+E001 at the start of a word,
and like U+E002 at its end.
"""

from pathlib import Path
from typing import Any

from fontTools.fontBuilder import FontBuilder  # type: ignore
from fontTools.pens.t2CharStringPen import T2CharStringPen  # type: ignore
from fontTools.pens.ttGlyphPen import TTGlyphPen  # type: ignore

HEIGHTS = {".notdef": 0, "alef": 700, "bet": 200, "beh": 450, "beh.init": 700, "beh.fina": 200}
HEIGHTS |= {f"block{index}": [450, 700, 200][index % 3] for index in range(1, 301)}
CHARACTERS = {0x5D0: "alef", 0x5D1: "bet", 0x628: "beh"} | {0xE000 + index: f"block{index}" for index in range(1, 301)}
FEATURES = """
languagesystem arab dflt;
feature init { sub beh by beh.init; } init;
feature fina { sub beh by beh.fina; } fina;
"""


def draw(pen: Any, height: int) -> Any:
    if height:
        pen.moveTo((0, 0))
        for corner in [(0, height), (400, height), (400, 0)]:
            pen.lineTo(corner)
        pen.closePath()
    return pen


for name, is_truetype in [("blocks.ttf", True), ("blocks-cff2.otf", False)]:
    font = FontBuilder(1000, isTTF=is_truetype)
    font.setupGlyphOrder(list(HEIGHTS))
    font.setupCharacterMap(CHARACTERS)
    font.setupNameTable({"familyName": "Blocks", "styleName": "Regular", "psName": "Blocks"}, mac=False)
    if is_truetype:
        font.setupGlyf({glyph: draw(TTGlyphPen(None), height).glyph() for glyph, height in HEIGHTS.items()})
    else:
        pens = {glyph: draw(T2CharStringPen(None, None, CFF2=True), height) for glyph, height in HEIGHTS.items()}
        font.setupCFF2({glyph: pen.getCharString() for glyph, pen in pens.items()})
    font.setupHorizontalMetrics(dict.fromkeys(HEIGHTS, (500, 0)))
    font.setupHorizontalHeader(ascent=900, descent=-200)
    font.setupOS2()
    font.setupPost(keepGlyphNames=False)
    font.addOpenTypeFeatures(FEATURES)
    font.save(Path(__file__).with_name(name))
