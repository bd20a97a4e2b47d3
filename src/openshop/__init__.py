"""The shortest timetable for jobs on shared machines, and the cheapest rental for it.

The names in `__all__` are the whole public interface. docs/library.md describes them.
"""

from ._checker import Verdict, check
from ._curve import Point, curve
from ._errors import DeadlineError, InfeasibleError, InputError, OpenShopError
from ._formats.reading import read
from ._notes import Note
from ._plan import Plan, Segment
from ._problem import Problem
from ._proof import Proof
from ._solve import solve
from ._views.api import plot_curve, plot_jobs, plot_machines, write

__version__ = "1.1.0"
__all__ = [
    "DeadlineError",
    "InfeasibleError",
    "InputError",
    "Note",
    "OpenShopError",
    "Plan",
    "Point",
    "Problem",
    "Proof",
    "Segment",
    "Verdict",
    "check",
    "curve",
    "plot_curve",
    "plot_jobs",
    "plot_machines",
    "read",
    "solve",
    "write",
]
