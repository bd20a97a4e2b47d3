"""One file for a contest judge, joined together from the package's own modules."""

from __future__ import annotations

import ast
import io
import tokenize
from pathlib import Path

from .. import __version__

PACKAGE = Path(__file__).parents[1]
HEADER = f'''"""Codeforces 737E, "Tanya is 5!".

Made by `openshop bundle`, version {__version__} (MIT licence). It reads standard input.
It needs CPython 3.9 or PyPy 3.9, or later, and nothing else.
"""

from __future__ import annotations
'''
FOOTER = 'if __name__ == "__main__":\n    sys.exit(main())\n'


class _Bundler:
    """Joins modules into one namespace, so a name may mean only one thing among them."""

    def __init__(self) -> None:
        self.visited: set[Path] = set()
        self.plain_imports: set[str] = set()
        self.from_imports: dict[str, set[str]] = {}
        self.sections: list[str] = []

    def add(self, path: Path) -> None:
        """Add a module, after the package's modules that it imports."""
        if path in self.visited:
            return
        self.visited.add(path)
        source = path.read_text(encoding="utf-8")
        tree = ast.parse(source)
        for node in ast.walk(tree):
            if isinstance(node, ast.Import | ast.ImportFrom):
                self._add_import(node, path)
        self.sections.append(_bare_code(source, tree))

    def _add_import(self, node: ast.Import | ast.ImportFrom, path: Path) -> None:
        names = {alias.name for alias in node.names}
        if isinstance(node, ast.Import):
            self.plain_imports |= names
        elif node.level:
            module = path.parents[node.level - 1].joinpath(*f"{node.module}".split("."))
            self.add(module.with_suffix(".py"))
        elif node.module != "__future__":
            self.from_imports.setdefault(f"{node.module}", set()).update(names)

    def text(self) -> str:
        imports = [f"import {name}" for name in sorted(self.plain_imports)] + [
            f"from {module} import {', '.join(sorted(names))}"
            for module, names in sorted(self.from_imports.items())
        ]
        return "\n\n\n".join([HEADER + "\n" + "\n".join(imports), *self.sections, FOOTER])


def _bare_code(source: str, tree: ast.Module) -> str:
    """Without imports, comments, docstrings and empty lines."""
    lines = source.splitlines()
    for token in tokenize.generate_tokens(io.StringIO(source).readline):
        if token.type == tokenize.COMMENT:
            lines[token.start[0] - 1] = token.line[: token.start[1]].rstrip()
    for parent in ast.walk(tree):
        if isinstance(parent, ast.Module | ast.ClassDef | ast.FunctionDef):
            for node in parent.body:
                is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
                if is_docstring or isinstance(node, ast.Import | ast.ImportFrom):
                    for at in range(node.lineno - 1, node.end_lineno or 0):
                        lines[at] = ""
                    if len(parent.body) == 1:
                        lines[node.lineno - 1] = " " * node.col_offset + "pass"
    return "\n".join(filter(None, lines))


def bundled() -> str:
    bundler = _Bundler()
    bundler.add(PACKAGE / "_cli" / "submission.py")
    return bundler.text()
