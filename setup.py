"""Compile the engine. Where that fails, the same source is installed to run interpreted."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

DIRECTIVES = {
    "language_level": 3,
    "annotation_typing": False,  # The C types are in the .pxd files.
    "boundscheck": bool(os.environ.get("OPENSHOP_BOUNDS_CHECKS")),  # See `make test-bounds`.
    "wraparound": False,
    "initializedcheck": False,
    "cdivision": True,
    "auto_pickle": False,
}
# The first halves the time to build. The second keeps floats as the interpreter has them.
FLAGS = ["-g0", "-ffp-contract=off"]


class AllOrNothing(build_ext):
    """Compiled modules call one another in C, so one that fails must take the others with it."""

    def run(self):
        self.parallel = self.parallel or os.cpu_count()
        self.extensions[:] = map(translated, self.extensions)
        try:
            super().run()
        except (CCompilerError, ExecError, PlatformError, OSError) as error:
            self.warn(f"the engine will run interpreted, because it didn't compile: {error}")
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions.clear()


def translated(extension):
    [result] = cythonize([extension], compiler_directives=DIRECTIVES, build_dir="build")
    extension.sources = result.sources
    return extension


extensions = [
    Extension(
        ".".join(types.with_suffix("").parts[1:]),
        [types.with_suffix(".py").as_posix()],
        extra_compile_args=[] if os.name == "nt" else FLAGS,
    )
    for types in sorted(Path("src/openshop").rglob("*.pxd"))
]
setup(ext_modules=extensions, cmdclass={"build_ext": AllOrNothing})
