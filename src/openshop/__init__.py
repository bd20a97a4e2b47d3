"""The shortest timetable for jobs on shared machines, and the cheapest rental for it.

The names in `__all__` are the whole public interface. docs/library.md describes them.
"""

TYPE_CHECKING = False  # As in `typing`, which takes long to import.
if TYPE_CHECKING:
    from ._api.checking import check
    from ._api.showing import plot_curve, plot_jobs, plot_machines, write
    from ._api.solving import solve
    from ._base.errors import DeadlineError, InfeasibleError, InputError, OpenShopError
    from ._base.notes import Note
    from ._checker import Verdict
    from ._curve import Point, curve
    from ._model.visits import Visit
    from ._plan import Change, LeftOut, Plan, Round, Segment
    from ._problem import Problem
    from ._proof import Proof
    from ._read.reading import read

__version__ = "1.3.0"
__all__ = [
    "Change",
    "DeadlineError",
    "InfeasibleError",
    "InputError",
    "LeftOut",
    "Note",
    "OpenShopError",
    "Plan",
    "Point",
    "Problem",
    "Proof",
    "Round",
    "Segment",
    "Verdict",
    "Visit",
    "check",
    "curve",
    "plot_curve",
    "plot_jobs",
    "plot_machines",
    "read",
    "solve",
    "write",
]
# Each is imported when it is first used, so that the command starts fast.
_NAMES_IN = {
    "_checker": "Verdict",
    "_api.checking": "check",
    "_curve": "Point curve",
    "_base.errors": "DeadlineError InfeasibleError InputError OpenShopError",
    "_read.reading": "read",
    "_base.notes": "Note",
    "_model.visits": "Visit",
    "_plan": "Change LeftOut Plan Round Segment",
    "_problem": "Problem",
    "_proof": "Proof",
    "_api.solving": "solve",
    "_api.showing": "plot_curve plot_jobs plot_machines write",
}
_LONG_SIGNATURES = "Problem", "check", "read", "solve"  # Shortened here, which the command skips.

if not TYPE_CHECKING:  # A type checker would take every misspelt name for one of these.

    def __getattr__(name):
        from importlib import import_module

        for module, names in _NAMES_IN.items():
            if name in names.split():
                public = globals()[name] = getattr(import_module(f"{__name__}.{module}"), name)
                if name in _LONG_SIGNATURES:
                    import_module(f"{__name__}._base.signatures").print_briefly(public)
                return public
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return [*__all__, "__version__"]
