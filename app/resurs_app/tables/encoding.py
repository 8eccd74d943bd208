"""Turning a file's bytes into text."""

import codecs
import math
import re
from typing import NamedTuple

from resurs_app.language import say
from resurs_app.messages import Message, UserError
from resurs_app.tables.headings import role_of
from resurs_app.tables.options import CODE_PAGES
from resurs_app.tables.units import known_unit

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_HEAD = 2**16
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_HIGH_RUN = re.compile(rb"[\x80-\xff]")
_WORD = re.compile(r"[^\W\d_µºª²³¹¼½¾]+")
# Letters from the commonest to the rarest, Russian and Ukrainian taken together.
_CYRILLIC = "оаеинтрсвлкмдпіуязыбчьгйжхцшюфщєїэёъґ"
_VOWELS = set("аеёиоуыэюяіїє")
_WESTERN = set("äöüßéèêàâçñáíóúãõåøæôîïëùûòìœšž")
_SIGNS = set("°µ²³±№–—«»“”„‘’‰€£·×ºª§…\N{NO-BREAK SPACE}")
_IMPOSSIBLE = re.compile(
    r"^[ьъы]|[аеиоуыэюяьъй][ьъы]|([ьъыйщэцшчхю])\1|[^аеёиоуыэюяіїє]й|[жшщч][юяы]"
)
_USUAL_SIGNS = re.compile(r"°\s?[CСF]|µ[mgSs]|(?<!\w)№ ?\w|\d\xa0\d|[mм][²³]")
_STRAY_SIGNS = re.compile(
    r"(?<=[^\W\d])[«“„№€£§‘‰](?=\w)|[«“„‘’”§€–—](?=[«“„‘’”§€–—])|°[a-zа-я]{2}"
)
# Most files that are not Unicode were saved by Windows.
_HEAD_START = {"cp1251": 1.5, "cp1252": 1.0}
# A lead in the score, about one ill-fitting letter, that leaves no doubt about the code page.
_CLEAR_LEAD = 2.0


class Decoded(NamedTuple):
    text: str
    encoding: str
    notes: tuple[Message, ...] = ()


def decode(data: bytes, chosen: str | None) -> Decoded:
    """A byte-order mark outranks `chosen`, which may have been recorded for another file."""
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    wide = _unmarked_utf16(data)
    encoding = marked or chosen or ("utf-16" if wide else None)
    notes: tuple[Message, ...] = ()
    if not wide and encoding not in ("utf-16", "utf-32"):
        _refuse_binary(data[:_HEAD].decode("latin-1"))
    if encoding is None:
        encoding, notes = ("utf-8", ()) if _mostly_utf8(data) else _code_page(data)
    codec = wide if encoding == "utf-16" and wide and not marked else encoding
    try:
        text = data.decode(codec)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(codec, "replace").count("\n") + 1
        problem = say(
            "Row {row} is not {encoding} text. Save the file again as UTF-8, or choose its "
            "encoding (--encoding; project key “reading”: “encoding”).",
            row=str(line),
            encoding=encoding.upper(),
        )
        raise UserError("bad_encoding", problem) from error
    _refuse_binary(text[:_HEAD])
    return Decoded(text, "utf-16" if encoding == "utf-32" else encoding, notes)


def _refuse_binary(head: str) -> None:
    if head.startswith("%PDF") or len(_CONTROL.findall(head)) > len(head) // 200:
        text = say("This is not a table. Use a CSV, TSV, TXT, XLSX, XLS or ODS file.")
        raise UserError("not_a_table", text)


def _unmarked_utf16(data: bytes) -> str | None:
    """Digits and separators have a zero high byte, so the zeros all fall on one side."""
    even, odd = data[:_HEAD:2].count(0), data[1:_HEAD:2].count(0)
    if max(even, odd) <= min(len(data), _HEAD) // 20 or min(even, odd) > max(even, odd) // 10:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _sample(data: bytes) -> bytes:
    """Some lines with bytes beyond ASCII, wherever in the file they are."""
    pieces: list[bytes] = []
    end = 0
    while len(pieces) < 100 and (found := _HIGH_RUN.search(data, end)):
        start = max(end, found.start() - 20)
        end = found.start() + 200
        pieces.append(data[start:end])
    return b"\n".join(pieces)


def _mostly_utf8(data: bytes) -> bool:
    """True of damaged UTF-8 too, which a code page would turn into nonsense without a word."""
    try:
        data.decode()
    except UnicodeDecodeError:
        text = _sample(data).decode(errors="replace")
        broken = text.count("\N{REPLACEMENT CHARACTER}")
        return len(re.findall("[\xa0-\u04ff]", text)) > 2 * broken
    return True


def _code_page(data: bytes) -> tuple[str, tuple[Message, ...]]:
    sample = _sample(data)
    texts = {page: sample.decode(page, "replace") for page in CODE_PAGES}
    scores = {page: _score(text) + _HEAD_START.get(page, 0) for page, text in texts.items()}
    best = max(CODE_PAGES, key=scores.__getitem__)
    rivals = [scores[page] for page in CODE_PAGES if texts[page] != texts[best]]
    if scores[best] - max(rivals, default=-math.inf) >= _CLEAR_LEAD:
        return best, ()
    text = say(
        "The file's encoding is a guess: {encoding}. If its words look wrong, choose another "
        "(--encoding; project key “reading”: “encoding”).",
        encoding=best,
    )
    return best, (Message("encoding_guessed", text),)


def _score(text: str) -> float:
    """How much the text looks like Russian, Ukrainian or a Western language."""
    signs = [sign for sign in _WORD.sub("", text) if not sign.isascii()]
    score = sum(1.5 if sign in _SIGNS else -4.0 for sign in signs)
    score += 3 * len(_USUAL_SIGNS.findall(text)) - 4 * len(_STRAY_SIGNS.findall(text))
    return score + sum(_word_score(word) for word in _WORD.findall(text) if not word.isascii())


def _word_score(word: str) -> float:
    lower = word.lower()
    foreign = [letter for letter in lower if not letter.isascii()]
    score = (
        0.0 if word.islower() or word.istitle() else -0.15 * len(word) if word.isupper() else -4.0
    )
    if lower == "рн" or (len(word) > 1 and (role_of(word) or known_unit(word))):
        return 3.0 + 1.5 * len(word)
    if all(letter in _WESTERN for letter in foreign):
        # Western words carry an accent here and there, never on most letters.
        return score + len(foreign) * (
            1.0 if 2 * len(foreign) <= len(word) + (len(word) > 1) else -2.0
        )
    if len(foreign) < len(word) or not all(letter in _CYRILLIC for letter in foreign):
        return score - 2.5 * len(foreign)
    score += sum(1.4 - _CYRILLIC.index(letter) / 14 for letter in lower)
    if len(word) > 3 and not 0.2 <= sum(letter in _VOWELS for letter in lower) / len(word) <= 0.7:
        score -= 2.0
    return score - 3.0 * len(_IMPOSSIBLE.findall(lower))
