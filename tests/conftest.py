import os
from pathlib import Path

import pytest
from hypothesis import settings

from resurs_app.language.catalog import set_language

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def english():
    set_language("en")
    yield
    set_language("en")


@pytest.fixture(scope="session")
def shared():
    """The folder of reference cases and third-party data that lies beside the checkout."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "cases").is_dir():
        pytest.skip("the reference data in ../shared is absent")
    return folder


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Tests neither touch the developer's settings nor follow the system's language."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("RESURS_HOME", str(home))
    monkeypatch.setenv("LANGUAGE", "en")
    return home
