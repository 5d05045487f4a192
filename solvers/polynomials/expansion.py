"""Multiplying out a parsed polynomial exactly, and judging beforehand whether that would cost too much."""

from math import comb, log2
from random import Random
from typing import Any, NamedTuple

from flint import fmpq

from solvers.basics.errors import InputError
from solvers.basics.indexing import Index
from solvers.basics.limits import MAX_DIGITS, MAX_ORDER, MAX_TERM_PRODUCTS, check_shape

# A monomial is its sorted index: x²z is (0, 0, 2). Terms that cancel stay, so that 0·x⁴ has a degree.
Polynomial = dict[Index, fmpq]
# Postfix: ("number", value), ("constant", named), ("variable", axis), ("terms", polynomial),
# ("power", exponent), ("add", None) and ("multiply", None).
Step = tuple[str, Any]

_MAX_BITS = int(MAX_DIGITS * log2(10))
# How long the coefficients grow is known only while expanding. Their bits, summed over all products, are
# held to about a second's work. Those that fit two machine words cost nothing extra.
_SHORT_BITS, _MAX_BIT_WORK = 128, 20_000_000


class Named(NamedTuple):
    """A number that depends on the constants with these `names`. If `is_plain`, it is one of them itself."""

    value: fmpq
    names: frozenset[str]
    is_plain: bool = False


class _Size(NamedTuple):
    """Bounds on a polynomial: its terms, its least and greatest degree, and its variables as a bit each."""

    terms: int
    low: int
    high: int
    variables: int

    def tightened(self) -> "_Size":
        count = self.variables.bit_count()
        possible = comb(count + self.high, self.high) - (comb(count + self.low - 1, count) if self.low else 0)
        return self if self.terms <= possible else self._replace(terms=possible)

    def plus(self, other: "_Size") -> "_Size":
        low, high = min(self.low, other.low), max(self.high, other.high)
        return _Size(self.terms + other.terms, low, high, self.variables | other.variables).tightened()

    def times(self, other: "_Size") -> "_Size":
        low, high = self.low + other.low, self.high + other.high
        return _Size(self.terms * other.terms, low, high, self.variables | other.variables).tightened()


_NUMBER = _Size(1, 0, 0, 0)


def check_cost(steps: list[Step], dimension: int, spare: int = 0) -> None:
    """Refuse a polynomial whose degree or expansion is past a limit, without expanding any of it.

    A parameter adds to the degree but not to the order, so there may be `spare` degrees more.
    """
    stack: list[_Size] = []
    products = 0
    for operation, argument in steps:
        if operation in ("number", "constant", "variable"):
            stack.append(_Size(1, 1, 1, 1 << argument) if operation == "variable" else _NUMBER)
        elif operation == "terms":
            degrees = set(map(len, argument))
            stack.append(_Size(len(argument), min(degrees), max(degrees), (1 << dimension) - 1))
        elif operation == "add":
            products += stack[-1].terms
            stack.append(stack.pop().plus(stack.pop()))
        elif operation == "multiply":
            check_degree(stack[-1].high + stack[-2].high - spare, dimension)
            products += stack[-1].terms * stack[-2].terms
            stack.append(stack.pop().times(stack.pop()))
        elif stack[-1].high:
            if argument < 0:
                raise InputError("A variable has a negative power. Use whole powers from 0 up.")
            base, result = stack.pop(), _NUMBER
            check_degree(base.high * argument - spare, dimension)
            for exponent in range(1, argument + 1):
                unmerged = result.terms * base.terms
                result = result.times(base)
                result = result._replace(terms=min(result.terms, comb(base.terms + exponent - 1, exponent)))
                products += 2 * result.terms if base.low == base.high == 1 else unmerged
            stack.append(result)
        if products > MAX_TERM_PRODUCTS:
            raise InputError(
                "Expanding the polynomial is past the limit of 2 million products of terms. "
                "Give the tensor as a table or an array."
            )


def check_degree(degree: int, dimension: int) -> None:
    if degree > MAX_ORDER:
        raise InputError(f"The polynomial's degree is past the limit of order {MAX_ORDER}. Use lower powers.")
    if degree >= 2:
        check_shape(degree, dimension)


def expand(steps: list[Step]) -> Polynomial:
    """The polynomial's terms. Steps with a variable must have passed `check_cost`."""
    arithmetic, stack = _Arithmetic(), list[Polynomial]()
    for operation, argument in steps:
        if operation in ("number", "constant"):
            stack.append({(): argument if operation == "number" else argument.value})
        elif operation == "variable":
            stack.append({(argument,): fmpq(1)})
        elif operation == "terms":
            stack.append(dict(argument))
        elif operation == "power":
            stack.append(arithmetic.power(stack.pop(), argument))
        else:
            right, left = stack.pop(), stack.pop()
            stack.append(
                arithmetic.add(left, right) if operation == "add" else arithmetic.multiply(left, right)
            )
    return stack.pop()


def in_general(steps: list[Step]) -> list[Step]:
    """The steps with arbitrary numbers for the constants, so that no term vanishes by chance."""
    arbitrary, numbers = Random(0), dict[Named, fmpq]()
    return [
        ("number", numbers.setdefault(step[1], fmpq(arbitrary.getrandbits(40))))
        if step[0] == "constant"
        else step
        for step in steps
    ]


def nonlinear(steps: list[Step]) -> set[str]:
    """The constants that multiply themselves, or stand under a power, a root or the line of a fraction."""
    stack, found = list[frozenset[str]](), set[str]()
    for operation, argument in steps:
        if operation == "constant":
            stack.append(argument.names)
            found |= set() if argument.is_plain else argument.names
        elif operation == "power":
            found |= stack[-1] if argument > 1 else set()
        elif operation in ("add", "multiply"):
            right, left = stack.pop(), stack.pop()
            found |= left & right if operation == "multiply" else set()
            stack.append(left | right)
        else:
            stack.append(frozenset())
    return found


class _Arithmetic:
    """Sums, products and powers, which refuse to let the numbers grow too long."""

    def __init__(self) -> None:
        self._bit_work = 0

    def add(self, total: Polynomial, term: Polynomial) -> Polynomial:
        for monomial, value in term.items():
            self._accumulate(total, monomial, value)
        return total

    def multiply(self, left: Polynomial, right: Polynomial) -> Polynomial:
        # A quotient of two long numbers is no longer than they are, so the length is judged afterwards.
        self._work(len(left) * len(right), _bits(left) + _bits(right))
        product: Polynomial = {}
        for first, first_value in left.items():
            for second, second_value in right.items():
                self._accumulate(product, tuple(sorted(first + second)), first_value * second_value)
        _check_length(_bits(product))
        return product

    def power(self, base: Polynomial, exponent: int) -> Polynomial:
        if list(base) == [()]:
            return {(): self._constant_power(base[()], exponent)}
        if all(len(monomial) == 1 for monomial in base):
            return self._linear_power(base, exponent)
        result: Polynomial = {(): fmpq(1)}
        for _ in range(exponent):
            result = self.multiply(result, base)
        return result

    def _accumulate(self, total: Polynomial, monomial: Index, value: fmpq) -> None:
        if (earlier := total.get(monomial)) is not None:
            value += earlier
            # Unlike denominators make a sum longer than any of its terms.
            if (bits := value.height_bits()) > _SHORT_BITS:
                self._spend(1, bits)
        total[monomial] = value

    def _constant_power(self, value: fmpq, exponent: int) -> fmpq:
        if not value and exponent < 0:
            raise InputError("The polynomial divides by zero. Divide only by non-zero numbers.")
        if value.height_bits() <= 1:  # 0 or ±1, for which only the exponent's parity matters
            return value ** (2 - exponent % 2) if exponent else fmpq(1)
        self._spend(1, (value.height_bits() - 1) * abs(exponent))
        return value**exponent

    def _linear_power(self, base: Polynomial, exponent: int) -> Polynomial:
        """By the multinomial theorem, which makes each term once."""
        self._spend(comb(len(base) + exponent, exponent), _bits(base) * exponent)
        weights = sorted((variable, value) for (variable,), value in base.items())
        place = {variable: position for position, (variable, _) in enumerate(weights)}
        result: Polynomial = {(): fmpq(1)}
        for length in range(1, exponent + 1):
            shorter, result = result, {}
            for monomial, value in shorter.items():
                scaled = value * length
                for variable, weight in weights[place[monomial[-1]] if monomial else 0 :]:
                    result[(*monomial, variable)] = scaled * weight / (monomial.count(variable) + 1)
        return result

    def _spend(self, products: int, bits: int) -> None:
        _check_length(bits)
        self._work(products, bits)

    def _work(self, products: int, bits: int) -> None:
        self._bit_work += products * max(0, bits - _SHORT_BITS)
        if self._bit_work > _MAX_BIT_WORK:
            raise InputError(
                "The polynomial has too many long numbers, and is past the limit on the work of expanding it. "
                "Round them, or give the tensor as a table or an array."
            )


def _check_length(bits: int) -> None:
    if bits > _MAX_BITS:
        raise InputError(
            f"A number in the polynomial is past the limit of {MAX_DIGITS:,} digits. Use smaller numbers."
        )


def _bits(polynomial: Polynomial) -> int:
    return max(value.height_bits() for value in polynomial.values())
