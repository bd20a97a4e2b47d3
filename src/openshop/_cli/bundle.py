"""One file for a contest judge, joined together from the package's own modules."""

from __future__ import annotations

import ast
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
        tree, body_start = ast.parse(source), 0
        for node in tree.body:
            if isinstance(node, ast.Import | ast.ImportFrom):
                self._add_import(node, path)
                body_start = node.end_lineno or node.lineno
        title = f"---- {path.relative_to(PACKAGE).as_posix()}: {ast.get_docstring(tree)}"
        comment = "".join(f"# {line}".rstrip() + "\n" for line in title.splitlines())
        body_start = body_start or tree.body[0].end_lineno or 0
        self.sections.append(comment + "\n" + "\n".join(source.splitlines()[body_start:]).strip())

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


def bundled() -> str:
    bundler = _Bundler()
    bundler.add(PACKAGE / "_cli" / "submission.py")
    return bundler.text()
