"""The package's structure: no cycle among modules, no reading of another module's private names."""

import ast
from graphlib import TopologicalSorter

from tests.support import ROOT

PACKAGE = ROOT / "src" / "openshop"
TREES = {path: ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}
NAMED_TUPLE = {"_replace", "_fields", "_field_defaults", "_asdict"}


def imports(path):
    for node in ast.walk(TREES[path]):
        if isinstance(node, ast.ImportFrom) and node.level:
            module = path.parents[node.level - 1].joinpath(*(node.module or "").split("."))
            for alias in node.names:
                files = [module / f"{alias.name}.py", module / "__init__.py"]
                yield next(k for k in [*files, module.with_suffix(".py")] if k in TREES)


def test_imports_have_no_cycle():
    order = TopologicalSorter({path: set(imports(path)) for path in TREES}).static_order()
    assert set(order) == set(TREES)


def test_no_module_reads_anothers_private_attributes():
    for path, tree in TREES.items():
        nodes = list(ast.walk(tree))
        own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        own |= {node.id for node in nodes if isinstance(node, ast.Name)} | NAMED_TUPLE
        attributes = [node for node in nodes if isinstance(node, ast.Attribute)]
        own |= {node.attr for node in attributes if isinstance(node.ctx, ast.Store)}
        private = {k.attr for k in attributes if k.attr[0] == "_" and k.attr[-2:] != "__"}
        assert private <= own, path
