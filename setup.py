"""Compile the engine. Where that fails, the same source is installed to run interpreted."""

import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from setuptools import setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CCompilerError, ExecError, PlatformError

sys.path.insert(0, str(Path(__file__).resolve().parent))  # pip leaves this folder out.

from compiling import engine, system, zig


class AllOrNothing(build_ext):
    """Compiled modules call one another in C, so one that fails must take the others with it."""

    def run(self):
        self.parallel = self.parallel or os.cpu_count()
        try:
            super().run()
        except (CCompilerError, ExecError, PlatformError, *zig.FAILURES) as error:
            self.warn(f"the engine will run interpreted, because it didn't compile: {error}")
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions.clear()

    def build_extensions(self):
        if not system.has_headers():
            raise PlatformError("Python.h is missing; it is in a package such as python3-dev")
        if system.has_compiler():
            engine.translate(self.extensions)
            super().build_extensions()
        else:
            with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
                self.build_with_zig(Path(scratch))

    def build_with_zig(self, scratch):
        self.warn("there is no C compiler here, so Zig's will compile the engine")
        program = zig.obtain(scratch)
        engine.translate(self.extensions)
        sources = {Path(self.get_ext_fullpath(k.name)): k.sources[0] for k in self.extensions}
        zig.compile_all(program, zig.this_python(), sources, scratch)
        zig.require_loadable(list(sources))


flags = [] if os.name == "nt" else system.FLAGS  # MSVC needs none.
setup(ext_modules=list(engine.modules(flags)), cmdclass={"build_ext": AllOrNothing})
