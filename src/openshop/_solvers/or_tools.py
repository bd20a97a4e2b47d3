"""OR-Tools comes late for each new Python. Without it, the searches run and less is proven."""

import sys
from importlib.util import find_spec

from .._base.notes import note


def _lacks_cpp_library() -> bool:
    """On Windows OR-Tools needs this one, which neither it nor python.org's Python brings."""
    if sys.platform == "win32":
        from ctypes import WinDLL

        try:
            WinDLL("msvcp140.dll")
        except OSError:
            return True
    return False


LACKS_CPP_LIBRARY = _lacks_cpp_library()
HAS_OR_TOOLS = find_spec("ortools") is not None and not LACKS_CPP_LIBRARY


def note_any_missing_library() -> None:
    if LACKS_CPP_LIBRARY:
        note(
            "this computer lacks MSVCP140.dll, which OR-Tools needs, so less is proven and a plan "
            "may be worse",
            "install Microsoft's Visual C++ Redistributable from "
            "https://aka.ms/vs/17/release/vc_redist.x64.exe, and start openshop again",
        )
