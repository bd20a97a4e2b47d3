"""The engine's modules, and their translation to C. Paths start at the project's folder."""

import os
from collections.abc import Iterator
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # The C types are in the .pxd files.
    "boundscheck": bool(os.environ.get("OPENSHOP_BOUNDS_CHECKS")),  # See `make test-bounds`.
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}
SHARED = "openshop._base.cython_helpers"  # Cython's helper code, compiled once for all modules.


def modules(flags: list[str]) -> Iterator[Extension]:
    yield Extension(SHARED, ["build/cython_helpers.c"], extra_compile_args=flags)
    for types in sorted(Path("src/openshop").rglob("*.pxd")):
        name = ".".join(types.with_suffix("").parts[1:])
        source = next(filter(Path.exists, map(types.with_suffix, [".pyx", ".py"])))
        yield Extension(name, [source.as_posix()], extra_compile_args=flags)


def translate(extensions: list[Extension]) -> None:
    """Give each extension its C source."""
    Path("build").mkdir(exist_ok=True)
    results = cythonize(
        extensions,
        compiler_directives=DIRECTIVES,
        build_dir="build",
        shared_utility_qualified_name=SHARED,
    )
    sources = {result.name: result.sources for result in results}
    for extension in extensions:
        extension.sources = sources[extension.name]
