"""What this computer has for compiling."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from setuptools.errors import CCompilerError, PlatformError

# The first two shorten the build. The last keeps floats as the interpreter has them.
FLAGS = ["-g0", "-O2", "-ffp-contract=off"]


def has_headers() -> bool:
    """Some Linux systems keep Python's in a package of their own. No compiler can do without."""
    return Path(sysconfig.get_path("include"), "Python.h").exists()


def has_compiler() -> bool:
    """Whether the one that setuptools would call is there."""
    if sys.platform == "win32":
        return _has_msvc()
    command = shlex.split(os.environ.get("CC") or sysconfig.get_config_var("CC") or "cc")
    path = shutil.which(command[0])
    if path and sys.platform == "darwin" and path.startswith("/usr/bin/"):
        return _has_developer_tools()
    return path is not None


def _has_msvc() -> bool:
    from distutils.ccompiler import new_compiler  # The copy in setuptools.

    try:
        new_compiler(compiler="msvc").initialize()
    except (CCompilerError, PlatformError, OSError):  # Which, depends on setuptools' version.
        return False
    return True


def _has_developer_tools() -> bool:
    """Without them, macOS has stubs in /usr/bin that open a dialog. This question opens none."""
    try:
        answer = subprocess.run(["/usr/bin/xcode-select", "-p"], capture_output=True)
    except OSError:
        return False
    return answer.returncode == 0 and os.path.isdir(answer.stdout.strip())
