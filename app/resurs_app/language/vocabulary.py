"""The words of sheets, from one file a language. All languages hold at once, as sheets mix them."""

import re
import tomllib
from functools import cache, lru_cache
from typing import Any

from resurs_resources import VOCABULARY

_LONGEST = 300


def entries(key: str, section: str = "words") -> list[str]:
    return [entry for file in _files() for entry in _split(file[section].get(key, ""))]


@cache
def keyed(section: str) -> dict[str, str]:
    """Each entry of a section, with its key."""
    keys = dict.fromkeys(key for file in _files() for key in file[section])
    return {entry: key for key in keys for entry in entries(key, section)}


def month_names() -> dict[str, int]:
    months = (pair for file in _files() for pair in enumerate(_split(file["months"]), 1))
    return {name: number for number, names in months for name in names.split()}


@lru_cache(maxsize=4096)
def in_words(text: str) -> str:
    """Lower case, with one space between words and no punctuation."""
    parted = re.sub("([a-z])([A-Z][a-z])", r"\1 \2", text[:_LONGEST])
    return " ".join(re.findall(r"[^\W_]+|[№#]", parted.casefold().replace("ё", "е")))


@cache
def pattern(*keys: str) -> str:
    """A regular expression for any entry of these keys, the longest first."""
    found = sorted({entry for key in keys for entry in entries(key)}, key=lambda e: (-len(e), e))
    return "(?:{})".format("|".join(re.escape(entry).replace(r"\*", r"\w*") for entry in found))


def mentions(text: str, *keys: str) -> bool:
    return bool(_compiled(keys).search(in_words(text)))


def is_one_of(text: str, *keys: str) -> bool:
    return bool(_compiled(keys).fullmatch(in_words(text)))


def without(text: str, *keys: str) -> str:
    """The words of the text that the keys do not account for."""
    return " ".join(_compiled(keys).sub("", in_words(text)).split())


@cache
def _compiled(keys: tuple[str, ...]) -> re.Pattern[str]:
    return re.compile(rf"(?<!\w){pattern(*keys)}(?!\w)")


@cache
def _files() -> list[dict[str, Any]]:
    return [tomllib.loads(path.read_text("utf-8")) for path in sorted(VOCABULARY.glob("*.toml"))]


def _split(text: str) -> list[str]:
    return [" ".join(entry.split()) for entry in text.split(",") if entry.strip()]
