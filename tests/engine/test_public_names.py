"""A program written against a release must keep working: names and arguments are only added."""

import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest

# For each public name, the arguments that callers pass; "=" marks one that may be left out.
# Each release's file has what that release added.
RELEASED = [
    pytest.param(module, names, id=f"{path.stem} {module}")
    for path in sorted((Path(__file__).parent.parent / "fixtures").glob("engine-*.json"))
    for module, names in json.loads(path.read_text()).items()
]


@pytest.mark.parametrize(("module_name", "names"), RELEASED)
def test_released_names_and_arguments_remain(module_name, names):
    module = import_module(module_name)
    for name, released in names.items():
        assert name in module.__all__
        if released:
            parameters = inspect.signature(getattr(module, name)).parameters.values()
            present = [p.name + "=" * (p.default is not p.empty) for p in parameters]
            kept = released.split()
            assert present[: len(kept)] == kept, name
            assert all(added.endswith("=") for added in present[len(kept) :]), name
