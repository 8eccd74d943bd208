"""A program written against a release must keep working: names and arguments are only added."""

import inspect
import json
from importlib import import_module
from pathlib import Path

import pytest

# For each public name, the arguments that callers pass; "=" marks one that may be left out.
RELEASED = json.loads((Path(__file__).parent.parent / "fixtures" / "engine-1.json").read_text())


@pytest.mark.parametrize("module_name", RELEASED)
def test_released_names_and_arguments_remain(module_name):
    module = import_module(module_name)
    for name, released in RELEASED[module_name].items():
        assert name in module.__all__
        if released:
            parameters = inspect.signature(getattr(module, name)).parameters.values()
            present = [p.name + "=" * (p.default is not p.empty) for p in parameters]
            kept = released.split()
            assert len(present) >= len(kept), name
            # An argument may become optional, but not the other way round.
            assert all(now in (was, f"{was}=") for now, was in zip(present, kept, strict=False)), (
                name
            )
            assert all(added.endswith("=") for added in present[len(kept) :]), name
