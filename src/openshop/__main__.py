"""The process around the command, for `openshop` and `python -m openshop` alike."""

import gc
import sys

from ._cli import main


def _run() -> int:
    code = main()
    gc.freeze()  # Collecting on the way out would be a tenth of a contest problem's time.
    return code


if __name__ == "__main__":
    sys.exit(_run())
