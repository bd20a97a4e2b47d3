"""Signatures that print without their types, which would fill a screen of `help`."""

import inspect
import textwrap
from typing import Any

WIDTH = 80


class _Parameter(inspect.Parameter):
    """IPython prints the parameters one by one."""

    def __str__(self) -> str:
        return str(inspect.Parameter(self.name, self.kind, default=self.default))


class _Signature(inspect.Signature):
    def __str__(self) -> str:
        bare = [
            inspect.Parameter(k.name, k.kind, default=k.default) for k in self.parameters.values()
        ]
        return textwrap.fill(str(inspect.Signature(bare)), WIDTH, subsequent_indent="    ")

    def format(self, **_: Any) -> str:
        """What `help` calls from Python 3.13 on."""
        return str(self)


def print_briefly(public: Any) -> None:
    """For a function or a class. `inspect.signature` still has every annotation."""
    function = vars(public)["__init__"] if isinstance(public, type) else public
    whole = inspect.signature(function)
    parameters = [
        _Parameter(k.name, k.kind, default=k.default, annotation=k.annotation)
        for k in whole.parameters.values()
    ]
    function.__signature__ = _Signature(parameters, return_annotation=whole.return_annotation)
