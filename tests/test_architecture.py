import ast
from graphlib import TopologicalSorter
from pathlib import Path

import resurs_app

ROOT = Path(resurs_app.__file__).parent


def name_of(path):
    return ".".join(path.relative_to(ROOT.parent).with_suffix("").parts).removesuffix(".__init__")


def test_no_modules_import_each_other_in_a_circle():
    """Late imports and those for type checking count too."""
    modules = {name_of(path): path for path in ROOT.rglob("*.py")}
    imports = {
        name: {
            f"{node.module}.{alias.name}"
            if f"{node.module}.{alias.name}" in modules
            else node.module
            for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
            if isinstance(node, ast.ImportFrom)
            for alias in node.names
        }
        for name, path in modules.items()
    }
    assert set(TopologicalSorter(imports).static_order()) >= modules.keys()
