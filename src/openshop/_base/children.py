"""How openshop starts a Python process of its own."""

import os
import subprocess
import sys
from typing import Any


def child_options() -> dict[str, Any]:
    """For `subprocess`. The child imports from the same places, and writes UTF-8."""
    paths = os.pathsep.join(map(str, filter(None, sys.path)))
    return {
        "env": {**os.environ, "PYTHONPATH": paths, "PYTHONIOENCODING": "utf-8:backslashreplace"},
        # Windows would open a console for the child of a program that has none.
        "creationflags": getattr(subprocess, "CREATE_NO_WINDOW", 0),
    }
