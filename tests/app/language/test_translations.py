import re
import runpy
import string
from pathlib import Path

import pytest

from resurs_app.language import say
from resurs_app.language.catalog import set_language
from resurs_app.methods.registry import METHODS
from resurs_app.project.computing import run_analysis
from resurs_app.project.examples import load_example
from resurs_app.project.reporting import report_document
from resurs_app.report.pdf import write_report
from resurs_resources import HELP
from tests.app.gui.user import pdf_text

TOOL = runpy.run_path(Path(__file__).resolve().parents[3] / "packaging" / "translations.py")
EXAMPLES = [name for key in METHODS for name in METHODS[key].examples]
# Names and mathematics that Russian and Ukrainian also write in Latin letters.
LATIN = {"Resurs", "min", "max", "exp", "erfc", "AIC", "EUR", "SHA"}

pytestmark = pytest.mark.parametrize("language", TOOL["TRANSLATED"])


def forms(text):
    return text if isinstance(text, tuple | list) else [text]


def placeholders(text):
    return {(name, style) for _, name, style, _ in string.Formatter().parse(text) if name}


def messages(catalog):
    return {(m.context, *forms(m.id)): m for m in catalog if m.id}


def test_no_message_is_missing_stale_or_uncompiled(language):
    catalog = TOOL["read_catalog"](language)
    assert messages(catalog).keys() == messages(TOOL["source_messages"]()).keys()
    assert [m.id for m in messages(catalog).values() if m.fuzzy or not all(forms(m.string))] == []
    compiled = TOOL["catalog_path"](language).with_suffix(".mo")
    assert compiled.read_bytes() == TOOL["compiled"](catalog)


def test_placeholders_match(language):
    for message in messages(TOOL["read_catalog"](language)).values():
        for translated in forms(message.string):
            assert placeholders(translated) == placeholders(forms(message.id)[-1]), message.id


def test_plurals_and_decimal_marks(language):
    set_language(language)
    expected = {
        "ru": "1 год; 2 года; 5 лет; 11 лет; 21 год; 3,8 года",
        "uk": "1 рік; 2 роки; 5 років; 11 років; 21 рік; 3,8 року",
    }
    said = "; ".join(say("{life:time}", life=life) for life in (1, 2, 5, 11, 21, 3.8))
    assert said.replace("\xa0", " ") == expected[language]


def test_help_pages_mirror_the_english_ones(language):
    for english in (HELP / "en").glob("*.md"):
        pages = [
            path.read_text(encoding="utf-8") for path in (english, HELP / language / english.name)
        ]
        outlines = [re.findall(r"^#+|^[-|]|\]\(.*?\)", page, re.MULTILINE) for page in pages]
        assert outlines[0] == outlines[1], english.name


def test_the_report_of_every_example_has_no_english_left(language, tmp_path):
    english = [run_example(name).record() for name in EXAMPLES]
    set_language(language)
    outcomes = [run_example(name) for name in EXAMPLES]
    for before, outcome in zip(english, outcomes, strict=True):
        after = outcome.record()
        assert after.keys() == before.keys()
        assert [w["code"] for w in after["warnings"]] == [w["code"] for w in before["warnings"]]
    write_report(report_document({}, outcomes), tmp_path / "report.pdf")
    assert set(re.findall(r"[A-Za-z]{3,}", pdf_text(tmp_path / "report.pdf"))) <= LATIN


def run_example(name):
    project = load_example(name)
    return run_analysis(project, project["analyses"][0], Path())
