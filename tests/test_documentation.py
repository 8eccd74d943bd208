import doctest
import re
from pathlib import Path

import pytest

from resurs_app.methods.registry import METHODS
from resurs_app.project.computing import run_analysis
from resurs_app.project.storage import read_project

ROOT = Path(__file__).resolve().parent.parent
PAGES = [ROOT / "README.md", *ROOT.glob("docs/**/*.md"), *ROOT.glob("resources/**/help/*/*.md")]


def text_of(path):
    return path.read_text(encoding="utf-8")


def test_the_library_examples_run():
    outcome = doctest.testfile(
        str(ROOT / "docs/library.md"), module_relative=False, encoding="utf-8"
    )
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_the_sample_project_runs(tmp_path):
    sample = re.search(r"```json\n(.*?)```", text_of(ROOT / "docs/files.md"), re.DOTALL)[1]
    (tmp_path / "sample.json").write_text(sample)
    project = read_project(tmp_path / "sample.json")
    record = run_analysis(project, project["analyses"][0], tmp_path).record()
    assert record["safe_life"] == pytest.approx(20)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", text_of(page)):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", text_of(target), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


def keys_of(fields):
    for field in fields:
        yield field.key
        yield from keys_of(getattr(field, "fields", ()))


@pytest.mark.parametrize("key", METHODS)
def test_every_input_is_documented(key):
    page = text_of(ROOT / "docs" / "methods" / f"{key}.md")
    assert [name for name in keys_of(METHODS[key].fields) if f"`{name}`" not in page] == []
