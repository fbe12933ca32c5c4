"""dimod's soft constraints, each as a row of integers with a slack variable that has a cost."""

import decimal
import math
from collections.abc import Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

# A coefficient, and up to two variables.
Term = tuple[Any, ...]

# Each further digit gives the slack three more bits, and makes the search slower.
_DIGITS_OF_THE_SMALLEST_NUMBER = 9
_DIGITS_OF_THE_LARGEST_NUMBER = 15
# Three thirds, as doubles, miss 1 by far less than this share of the terms.
_ROUNDING_OF_DOUBLES = Decimal("1e-14")


def exactly() -> AbstractContextManager[decimal.Context]:
    """Sums and products of decimals keep all of their digits in it."""
    return decimal.localcontext(decimal.Context(prec=decimal.MAX_PREC))


def typed(number: Any) -> Decimal:
    """A float as Python prints it."""
    return Decimal(number if isinstance(number, (int, Decimal)) else repr(float(number)))


def total_of(terms: list[Term], values: Mapping[Any, Any]) -> Decimal:
    products = (math.prod((typed(values[v]) for v in t[1:]), start=typed(t[0])) for t in terms)
    return sum(products, Decimal(0))


@dataclass
class Slack:
    """How far a row of integers is past its limit, on one side."""

    terms: list[Term]
    limit: int
    side: int

    def least(self, values: Mapping[Any, Any]) -> int:
        with exactly():
            return max(0, math.ceil(self.side * (total_of(self.terms, values) - self.limit)))


class SoftConstraint:
    """It costs `weight` times its violation to the `power`. A side is 1 for an upper limit."""

    def __init__(
        self,
        terms: list[Term],
        limit: Decimal,
        sides: list[int],
        weight: Decimal,
        power: int,
        has_reals: bool,
    ) -> None:
        self.terms, self.limit, self.sides = terms, limit, sides
        self.weight, self.power = weight, power
        numbers = [n for n in (limit, *(typed(term[0]) for term in terms)) if n] or [Decimal(1)]
        self._largest = max(map(abs, numbers))
        finest = 1 + max(
            min(number.adjusted() for number in numbers) - _DIGITS_OF_THE_SMALLEST_NUMBER,
            self._largest.adjusted() - _DIGITS_OF_THE_LARGEST_NUMBER,
        )
        finest = min(finest, 0)
        needed = min(0, *(int(number.normalize().as_tuple().exponent) for number in numbers))
        # The step in which the search counts the violation.
        self.unit = Decimal(10) ** (finest if has_reals else max(finest, needed))
        self.is_rounded = has_reals or needed < finest

    def slacks(self) -> list[Slack]:
        terms = [(round(typed(term[0]) / self.unit), *term[1:]) for term in self.terms]
        return [Slack(terms, round(self.limit / self.unit), side) for side in self.sides]

    def penalty(self, values: Mapping[Any, Any]) -> Decimal:
        excess = total_of(self.terms, values) - self.limit
        violation = max(side * excess for side in self.sides)
        noise = _ROUNDING_OF_DOUBLES * self._largest if self.is_rounded else 0
        return self.weight * violation**self.power if violation > noise else Decimal(0)
