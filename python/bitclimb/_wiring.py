"""Lets Python's own classes and problems stand in a config."""

from functools import cached_property
from typing import Any

from ._core import InputError
from ._declarations import Declarations
from ._foreign import adopt
from ._problem import Problem
from ._signatures import describe_class, kind_of


class Wiring(Declarations):
    """Declares each class and problem that it meets in a config."""

    @cached_property
    def _classes(self) -> dict[type, str]:
        return {}

    def plain(self, value: Any) -> Any:
        if isinstance(value, type):
            return self._declare_class(value)
        if (problem := value if isinstance(value, Problem) else adopt(value)) is not None:
            return problem._component(self)
        if kind_of(type(value)) is not None:
            name = type(value).__name__
            raise InputError(
                f"each run makes a {name} of its own, so give the class and not an object, with "
                f'any parameters beside it: {{"type": {name}, ...}}'
            )
        return super().plain(value)

    def _declare_class(self, plugin: type) -> str:
        if plugin not in self._classes:
            description = describe_class(plugin)
            name, digest = self._identify(plugin.__name__, plugin)
            self.core.declare_class(name, digest, description)
            self._classes[plugin] = name
        return self._classes[plugin]
