from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path

import pytest


@pytest.fixture
def packaging_folder():
    return Path(__file__).resolve().parents[2] / "packaging"


@pytest.fixture
def script(packaging_folder):
    """Load a file of packaging/, which must not be a package: that name is a library's."""

    def load(name):
        spec = spec_from_file_location(Path(name).stem, packaging_folder / name)
        module = module_from_spec(spec)
        spec.loader.exec_module(module)
        return module

    return load
