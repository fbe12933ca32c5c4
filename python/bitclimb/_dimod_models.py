"""dimod's models as problems. dimod itself is not imported."""

import contextlib
import math
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

import numpy as np

from . import _core
from ._arrays import Entries, Integers, Labels, as_vector, joined
from ._model import OBJECTIVE, NamedVariables, Stated, Statement
from ._problem import Decoded, Start, in_order
from ._quadratic import Quadratic
from ._soft_constraints import Slack, SoftConstraint, Term, exactly, total_of, typed

# Past this, as with dimod's default bounds, the library must find a slack's bound from the rows.
_MOST_UNITS = 2**50


class BinaryQuadraticModel(Quadratic):
    def __init__(self, bqm: Any) -> None:
        linear, (rows, columns, biases), offset, variables = bqm.to_numpy_vectors(
            sort_labels=False, return_labels=True
        )
        self.labels = labels = Labels(variables)
        each = np.arange(len(labels))
        terms = Entries(
            joined([rows, each]),
            joined([columns, each]),
            joined([as_vector(biases, "biases"), as_vector(linear, "biases")]),
            (len(labels), len(labels)),
        )
        # Then any order of adding gives the same energy.
        numbers = np.append(terms.values, offset)
        self.adds_exactly = (
            bqm.dtype == np.float64
            and (numbers == np.rint(numbers)).all()
            and np.abs(numbers).sum() < 2**53
        )
        is_spin = bqm.vartype.name == "SPIN"
        reader = "ising_arrays" if is_spin else "qubo_arrays"
        super().__init__(reader, terms, offset, "min", labels, low=-1 if is_spin else 0)


@dataclass
class _DimodVariables(NamedVariables):
    """Leaves out the slacks, and shows some bits as spins."""

    spins: list[Hashable]
    slacks: list[Slack]

    def decode(self, bits: Integers, named: Decoded) -> Decoded:
        values = super().decode(bits, named)
        return {**values, **{label: 2 * values[label] - 1 for label in self.spins}}

    def encode(self, values: Mapping[Any, Any], native: _core.Problem) -> Any:
        in_order(values, self.labels)
        every = self._with_slacks(values)
        return NamedVariables(range(len(every))).encode(every, native)

    def start(self, values: Mapping[Any, Any], native: _core.Problem) -> Start:
        bits, is_given = super().start(self.in_bits(values), native)
        if self.slacks:
            every = self._with_slacks(self.decode(bits, native.decode(bits)))
            bits, _ = NamedVariables(range(len(every))).start(every, native)
        return bits, is_given

    def in_bits(self, values: Mapping[Any, Any]) -> Decoded:
        return {**values, **{s: int(values[s] > 0) for s in self.spins if s in values}}

    def _with_slacks(self, values: Mapping[Any, Any]) -> Decoded:
        """By position."""
        values = self.in_bits(values)
        every = [*in_order(values, self.labels), *(slack.least(values) for slack in self.slacks)]
        return dict(enumerate(every))


class ConstrainedQuadraticModel(Stated):
    def __init__(self, cqm: Any) -> None:
        spins = [label for label in cqm.variables if cqm.vartype(label).name == "SPIN"]
        if spins:
            cqm = cqm.spin_to_binary(inplace=False)
        self._labels = Labels(cqm.variables)
        self._slacks: list[Slack] = []
        self._soft: list[SoftConstraint] = []
        statement = Statement()
        reals = set()
        self._sizes: dict[Hashable, float] = {}
        for label in self._labels.list:
            self._sizes[label] = max(abs(cqm.lower_bound(label)), abs(cqm.upper_bound(label)))
            if cqm.vartype(label).name == "REAL":
                reals.add(label)
            statement.add_variable(
                label, cqm.lower_bound(label), cqm.upper_bound(label), label not in reals
            )
        self._objective = [(cqm.objective.offset,), *_terms_of(cqm.objective)]
        self._add_terms(statement, OBJECTIVE, self._objective)
        for name, constraint in cqm.constraints.items():
            terms = _terms_of(constraint.lhs)
            limit = typed(constraint.rhs) - typed(constraint.lhs.offset)
            sides = {"<=": [1], ">=": [-1], "==": [1, -1]}[constraint.sense.value]
            if constraint.lhs.is_soft():
                power = 2 if constraint.lhs.penalty() == "quadratic" else 1
                has_reals = any(label in reals for term in terms for label in term[1:])
                weight = typed(constraint.lhs.weight())
                soft = SoftConstraint(terms, limit, sides, weight, power, has_reals)
                self._add_soft(statement, name, soft)
            else:
                self._add_terms(statement, _add_row(statement, name, limit, sides), terms)
        super().__init__(statement, cqm.objective.offset, "min")
        self._decoder = self._variables = _DimodVariables(self._labels.list, spins, self._slacks)

    def _add_terms(self, statement: Statement, row: int, terms: list[Term]) -> None:
        for length in (2, 3):
            if alike := [term for term in terms if len(term) == length]:
                biases, *ends = zip(*alike)
                statement.add_terms(
                    row, biases, *(self._labels.find(end, "the model") for end in ends)
                )

    def _add_soft(self, statement: Statement, name: Hashable, soft: SoftConstraint) -> None:
        slacks = soft.slacks()
        row = _add_row(statement, name, slacks[0].limit, soft.sides)
        self._add_terms(statement, row, slacks[0].terms)
        reach = abs(slacks[0].limit) + sum(
            abs(term[0]) * math.prod(self._sizes[label] for label in term[1:])
            for term in slacks[0].terms
        )
        for slack in slacks:
            most = math.floor(reach + 1) if reach < _MOST_UNITS else math.inf
            variable = statement.add_variable(f"slack {len(self._slacks)}", 0, most)
            statement.add_terms(row, [-slack.side], variable)
            cost = soft.weight * soft.unit**soft.power
            statement.add_terms(OBJECTIVE, [cost], variable, variable if soft.power == 2 else -1)
            self._slacks.append(slack)
        self._soft.append(soft)

    def _exact_value(self, values: Decoded) -> Decimal:
        values = self._variables.in_bits(values)
        with exactly():
            return sum((s.penalty(values) for s in self._soft), total_of(self._objective, values))

    def value(self, x: Any) -> float:
        return float(self._exact_value(self.decode(x))) if self._soft else super().value(x)

    def _amend(self, fields: dict[str, Any]) -> None:
        """A search may leave a slack higher or lower than its constraint needs, and sees a soft
        constraint in whole units. So each value is computed again from the model's own numbers."""
        if not self._soft:
            return
        native, distinct = self._native(), {}
        for *_, bits, named in fields["answers"]:
            values = self._decoder.decode(bits, named)
            # The library may have narrowed a wide slack to the values that an optimum needs.
            with contextlib.suppress(_core.InputError):
                bits = self._bits(values)
            exact = self._exact_value(values)
            distinct[bits.tobytes()] = (
                float(exact),
                str(int(exact)) if exact == int(exact) != float(exact) else "",
                native.violation(bits),
                bits,
                native.decode(bits),
            )
        fields["answers"] = sorted(distinct.values(), key=lambda answer: (answer[2], answer[0]))
        if any(soft.is_rounded for soft in self._soft) and fields["stop"] != "infeasible":
            fields.update(bound=None, gap=None)
            fields["stop"] = "finished" if fields["stop"] == "optimum" else fields["stop"]


def _terms_of(expression: Any) -> list[Term]:
    terms: list[Term] = [(bias, label) for label, bias in expression.iter_linear()]
    terms += [(bias, first, second) for first, second, bias in expression.iter_quadratic()]
    return [term for term in terms if term[0] != 0]


def _add_row(statement: Statement, name: Hashable, limit: Any, sides: list[int]) -> int:
    return statement.add_row(
        name, limit if -1 in sides else -math.inf, limit if 1 in sides else math.inf
    )
