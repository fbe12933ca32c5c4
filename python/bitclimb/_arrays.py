"""From the numbers and matrices that users have to the arrays that the library reads."""

import decimal
import functools
import numbers
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._core import InputError

Integers = NDArray[np.int64]
# Numbers that 64 bits cannot hold go as text.
Numbers = NDArray[Any] | list[str]

EXACT_IN_A_DOUBLE = 2**53


def is_sparse(matrix: object) -> bool:
    return hasattr(matrix, "tocoo")


def is_dict(matrix: object) -> bool:
    """One of SciPy's sparse formats is a dict too."""
    return isinstance(matrix, Mapping) and not is_sparse(matrix)


def is_table(matrix: object) -> bool:
    """Whether it is a pandas DataFrame."""
    return hasattr(matrix, "columns") and hasattr(matrix, "loc")


def is_labelled(vector: object) -> bool:
    """Whether it is a dict or a pandas Series."""
    return is_dict(vector) or (hasattr(vector, "loc") and not is_table(vector))


def as_array(values: Any, name: str) -> NDArray[Any]:
    """Of any shape. It holds objects only where 64 bits would lose digits."""
    if np.ma.is_masked(values):
        raise InputError(f"{name}: some entries are masked; fill them in")
    if not hasattr(values, "__array__") and isinstance(values, Iterable):
        values = values if isinstance(values, (str, Mapping)) else list(values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{name}: its rows are not all of one length") from None
    kind = array.dtype.kind
    if kind == "u" and array.size > 0 and array.max() > np.iinfo(np.int64).max:
        return array.astype(object)
    if kind in "biu":
        return array.astype(np.int64, copy=False)
    if kind == "f":
        if (
            isinstance(values, list)
            and (np.abs(array[np.isfinite(array)]) >= EXACT_IN_A_DOUBLE).any()
        ):
            return np.array(values, dtype=object)
        return array.astype(np.float64, copy=False)
    for item in (array if kind == "O" else np.array(values, dtype=object)).flat:
        # NumPy 1.23 does not refuse such rows itself.
        if isinstance(item, (list, tuple, np.ndarray)):
            raise InputError(f"{name}: its rows are not all of one length")
        if not isinstance(item, (numbers.Real, decimal.Decimal, np.bool_)):
            raise InputError(f"{name}: expected a number, found {item!r:.80}")
    return array


def as_vector(values: Any, name: str) -> NDArray[Any]:
    array = as_array(values.toarray().ravel() if is_sparse(values) else values, name)
    if array.ndim != 1:
        raise InputError(f"{name}: expected a list of numbers, found the shape {array.shape}")
    return array


def joined(parts: Sequence[NDArray[Any]]) -> NDArray[Any]:
    """One after another, with no large integer rounded to a double."""
    parts = [part for part in parts if part.size > 0] or [np.empty(0, np.int64)]
    is_mixed = len({part.dtype for part in parts}) > 1
    if is_mixed and any(p.dtype.kind == "i" and np.abs(p).max() > EXACT_IN_A_DOUBLE for p in parts):
        return np.concatenate(parts, dtype=object)
    return np.concatenate(parts)


def _as_text(number: Any) -> str:
    if isinstance(number, (numbers.Integral, np.bool_)):
        return str(int(number))
    return str(number) if isinstance(number, decimal.Decimal) else repr(float(number))


def for_library(array: NDArray[Any]) -> Numbers:
    if array.dtype.kind == "O":
        return [_as_text(number) for number in array]
    return np.array(array, dtype=np.float64 if array.dtype.kind == "f" else np.int64)


def as_bits(given: Any) -> Integers:
    if isinstance(given, str):
        given = [{"0": 0, "1": 1}.get(digit, digit) for digit in given]
    array = as_vector(given, "the solution")
    wrong = np.flatnonzero((array != 0) & (array != 1))
    if wrong.size > 0:
        raise InputError(f"bit {wrong[0]} is {array[wrong[0]]}, but must be 0 or 1")
    return np.ascontiguousarray(array, dtype=np.int64)


class Entries(NamedTuple):
    """Of a matrix. Those that repeat add up."""

    rows: Integers
    columns: Integers
    values: NDArray[Any]
    shape: tuple[int, int]

    def where(self, chosen: NDArray[np.bool_]) -> "Entries":
        return Entries(self.rows[chosen], self.columns[chosen], self.values[chosen], self.shape)


def entries_of(matrix: Any, name: str) -> Entries:
    """A sparse matrix stays sparse."""
    whole: Any = matrix.tocoo() if is_sparse(matrix) else as_array(matrix, name)
    if whole.ndim != 2:
        raise InputError(f"{name}: expected a matrix, found the shape {whole.shape}")
    if is_sparse(matrix):
        rows, columns, values = whole.row, whole.col, as_array(whole.data, name)
    else:
        rows, columns = np.nonzero(whole)
        values = whole[rows, columns]
    shape = (int(whole.shape[0]), int(whole.shape[1]))
    return Entries(np.asarray(rows, np.int64), np.asarray(columns, np.int64), values, shape)


class Labels:
    """The user's names for the variables, and their positions."""

    def __init__(self, labels: Iterable[Hashable]) -> None:
        self.list = labels.tolist() if hasattr(labels, "tolist") else list(labels)
        if len(set(self.list)) < len(self.list):
            twice = next(label for k, label in enumerate(self.list) if self.positions[label] != k)
            raise InputError(f"two variables have the label {twice!r}")

    @functools.cached_property
    def positions(self) -> dict[Hashable, int]:
        return {label: k for k, label in enumerate(self.list)}

    @classmethod
    def mentioned(cls, declared: Iterable[Hashable], mentions: Iterable[Hashable]) -> "Labels":
        """Those declared, and then the others in order of first mention. Integers go in rising
        order instead, unless all were declared, so that bit i is as a rule variable i."""
        order = dict.fromkeys(declared)
        count = len(order)
        order.update(dict.fromkeys(mentions))
        labels: list[Any] = list(order)
        if len(labels) > count and all(isinstance(label, (int, np.integer)) for label in labels):
            labels.sort()
        return cls(labels)

    def __len__(self) -> int:
        return len(self.list)

    def find(self, labels: Iterable[Hashable], name: str) -> Integers:
        try:
            return np.fromiter(map(self.positions.__getitem__, labels), np.int64)
        except KeyError as error:
            raise InputError(f"{name}: there is no variable {error.args[0]!r}") from None


def split_pairs(terms: Mapping[Any, Any], name: str) -> list[Hashable]:
    """The two labels of each key, one after another."""
    for key in terms:
        if not isinstance(key, (tuple, frozenset)) or len(key) != 2:
            raise InputError(f"{name}: expected a pair of labels as each key, found {key!r:.80}")
    return [label for key in terms for label in key]


def paired_entries(ends: Sequence[Hashable], values: Any, labels: Labels, name: str) -> Entries:
    positions = labels.find(ends, name)
    shape = (len(labels), len(labels))
    return Entries(positions[0::2], positions[1::2], as_vector(values, name), shape)


def square_entries(matrix: Any, name: str) -> tuple[Entries, Labels | None]:
    """Of a dict of pairs, a DataFrame, or a dense or sparse matrix, which alone has no labels."""
    if is_dict(matrix):
        ends = split_pairs(matrix, name)
        mentioned = Labels.mentioned((), ends)
        return paired_entries(ends, matrix.values(), mentioned, name), mentioned
    labels = None
    if is_table(matrix):
        labels = Labels(matrix.columns)
        if len(matrix.index) != len(labels) or set(matrix.index) != set(labels.list):
            raise InputError(f"{name}: its index and its columns must have the same labels")
        matrix = matrix.reindex(matrix.columns)
    entries = entries_of(matrix, name)
    if entries.shape[0] != entries.shape[1]:
        raise InputError(f"{name}: expected a square matrix, found the shape {entries.shape}")
    return entries, labels


def relabelled(entries: Entries, own: Labels | None, labels: Labels, name: str) -> Entries:
    """A square matrix, at the positions of `labels`. One without labels goes by position."""
    if own is None:
        if entries.shape[0] != len(labels):
            raise InputError(
                f"{name} is for {entries.shape[0]} variables, but there are {len(labels)}"
            )
        return entries
    places = labels.find(own.list, name)
    shape = (len(labels), len(labels))
    return Entries(places[entries.rows], places[entries.columns], entries.values, shape)
