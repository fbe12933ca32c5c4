"""Declares Python's problems and classes to the library, so that a config can name them."""

import math
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from . import _core
from ._arrays import Numbers
from ._core import InputError
from ._fingerprint import fingerprint

Path = str | bytes | os.PathLike[str]
Paths = Path | Iterable[Path]
Sense = Literal["min", "max"]


@dataclass
class Field:
    """A `Parameter` of the SDK."""

    name: str
    meaning: str = ""
    type: str = ""
    kind: str = ""
    choices: list[str] = field(default_factory=list)
    required: bool = True
    default: Any = None
    low: float = -math.inf
    high: float = math.inf


@dataclass
class Description:
    kind: str
    name: str
    summary: str
    fields: list[Field]
    make: Callable[..., Any]
    fingerprint: str = ""


class Declarations:
    """The components that one call may name: those of plugins, and those that it declares."""

    def __init__(
        self,
        plugins: Paths = (),
        data: Path | None = None,
        *,
        is_stored: bool = False,
        **overrides: Any,
    ) -> None:
        """Only where results are stored is it worth hashing what Python gives. The overrides are
        `tolerance`, `encoding` and `weight`, and apply to every problem that has such a setting.
        """
        self.core = _core.Wiring("" if data is None else os.fsdecode(data))
        self.executor: Executor | None = None
        self.is_parallel = False
        self._is_stored = is_stored
        self.overrides = {name: value for name, value in overrides.items() if value is not None}
        self.core.override_problems(self.plain(self.overrides))
        for path in [plugins] if isinstance(plugins, (str, bytes, os.PathLike)) else plugins:
            self.core.load_plugin(os.fsdecode(path))

    def plain(self, value: Any) -> Any:
        """As YAML would be read: of None, strings, lists and dicts alone."""
        if value is None or isinstance(value, str):
            return value
        if isinstance(value, (bool, np.bool_)):
            return "true" if value else "false"
        if isinstance(value, numbers.Integral):
            return str(int(value))
        if isinstance(value, numbers.Real):
            return repr(float(value))
        if isinstance(value, (bytes, os.PathLike)):
            return os.fsdecode(value)
        if isinstance(value, Mapping):
            fields = {str(key): self.plain(item) for key, item in value.items()}
            # A problem, with such keys as `reference` beside it.
            if isinstance(fields.get("type"), dict) and not isinstance(value["type"], Mapping):
                fields.update(fields.pop("type"))
            return fields
        if isinstance(value, (list, tuple, range, np.ndarray)):
            return [self.plain(item) for item in value]
        raise InputError(f"{value!r:.80} cannot stand in a config")

    def _identify(self, title: str, content: Any) -> tuple[str, str]:
        """A name that is free, and a hash. A folder's names must not depend on their order."""
        digest = fingerprint(content) if self._is_stored else ""
        if digest and not isinstance(content, type):
            title = f"{title}-{digest[:8]}"
        name, count = title, 1
        while self.core.has(name):
            count += 1
            name = f"{title}-{count}"
        return name, digest

    def declare_instance(self, problem: object) -> str:
        name, digest = self._identify(type(problem).__name__, problem)
        self.core.declare_class(name, digest, Description("problem", name, "", [], lambda: problem))
        return name

    def declare_arrays(
        self, title: str, reader: str, arrays: dict[str, Numbers], count: int, sense: Sense
    ) -> str:
        # A results folder records the tolerance itself, where it matters.
        data = {name: array for name, array in arrays.items() if name != "tolerance"}
        name, digest = self._identify(title, (reader, data, count, sense))
        self.core.declare_arrays(name, digest, reader, arrays, count, sense)
        return name

    def declare_objective(self, content: Any, calls: Any) -> str:
        name, digest = self._identify("Objective", content)
        self.core.declare_objective(name, digest, calls)
        return name
