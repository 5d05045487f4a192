"""The real roots of an integer polynomial, each isolated between two fractions. All of it is exact."""

from dataclasses import dataclass
from operator import ne

from flint import arb, fmpq, fmpq_poly, fmpz, fmpz_poly

from solvers.basics.progress import heartbeat

# Isolation gives up after about this many bit operations, and refinement at numbers this many bits long: each
# is some seconds' worth. Only entries that span hundreds of decades, at a high order, need more.
_MAX_WORK, _MAX_BITS = 6e11, 1_200_000
# Roots that this many bisections in a row have not parted are taken for a cluster.
_CLUSTER_STREAK = 4
_SHIFT = fmpz_poly([1, 1])


class TooHard(Exception):
    """The exact computation would take too long."""


@dataclass
class RealRoot:
    """The only root of `polynomial` from `low` to `high`: simple, and at neither end unless they are equal."""

    polynomial: fmpz_poly
    low: fmpq
    high: fmpq

    def refine(self, bits: int) -> None:
        """Narrow the interval to 2^−bits, by Abbott's quadratic interval refinement."""
        goal, speed = fmpq(1, 1 << bits), 2
        if self.high - self.low <= goal:
            return
        if bits * self.polynomial.degree() > _MAX_BITS:
            raise TooHard
        evaluate = fmpq_poly(self.polynomial)
        at_low, at_high = evaluate(self.low), evaluate(self.high)
        while (width := self.high - self.low) > goal:
            heartbeat()
            speed = min(speed, (width / goal).ceil().bit_length())
            # Of 2^speed cells, try the one where the secant crosses zero; with speed 1 that is bisection.
            lower, upper = abs(at_low.p * at_high.q), abs(at_high.p * at_low.q)
            cell = (lower << speed) // (lower + upper)
            step = width / (1 << speed)
            for point in (self.low + cell * step, self.low + (cell + 1) * step):
                if self.low < point < self.high:
                    value = evaluate(point)
                    if value == 0:
                        self.low = self.high = point
                    elif (value > 0) == (at_low > 0):
                        self.low, at_low = point, value
                    else:
                        self.high, at_high = point, value
            speed = 2 * speed if self.high - self.low <= step else max(1, speed // 2)

    def ball(self, bits: int) -> arb:
        self.refine(bits)
        return arb(self.low).union(arb(self.high))

    def is_root_of(self, other: fmpz_poly) -> bool:
        common = self.polynomial.gcd(other)
        return bool(common(self.low) * common(self.high) <= 0)


def real_roots(polynomial: fmpz_poly) -> list[RealRoot]:
    """Every real root of a square-free polynomial, ascending, by Descartes' rule of signs with bisection."""
    degree = polynomial.degree()
    if degree < 1:
        return []
    sizes = [coefficient.bit_length() for coefficient in polynomial.coeffs()]
    # Fujiwara's bound on the roots, rounded up to a power of two.
    bound = 4 << max(0, *((sizes[k] - sizes[-1] + 1) // (degree - k) + 1 for k in range(degree)))

    # Each piece is the polynomial with one interval mapped onto (0, 1). Its streak is how many bits have been
    # gained on it since its count of sign changes last fell.
    whole = polynomial(fmpz_poly([-bound, 2 * bound]))
    pending = [(whole, fmpq(-bound), fmpq(bound), _sign_changes(whole), 0)]
    intervals, hit, work = [], [], 0
    while pending:
        piece, low, high, changes, streak = pending.pop()
        if changes == 1:
            intervals.append((low, high))
        if changes < 2:
            continue
        heartbeat()
        work += degree * degree * piece.height_bits()
        if work > _MAX_WORK:
            raise TooHard
        if streak >= _CLUSTER_STREAK:
            if closer := _close_in(piece, changes, streak):
                cell, narrow = closer
                step = (high - low) / (1 << streak)
                pending.append((narrow, low + cell * step, low + (cell + 2) * step, changes, 2 * streak))
                continue
            streak //= 4
        middle = (low + high) / 2
        left = _shrunk(piece, 1)
        right = left(_SHIFT)
        if right[0] == 0:
            hit.append(middle)
        for half, start, end in ((left, low, middle), (right, middle, high)):
            count = _sign_changes(half)
            pending.append((half, start, end, count, streak + 1 if count == changes else 0))

    # A root that a bisection hit is the end of its neighbours' intervals, so they must not vanish there.
    roots = [RealRoot(fmpz_poly([-point.p, point.q]), point, point) for point in hit]
    for root in roots:
        polynomial //= root.polynomial
    roots += [RealRoot(polynomial, low, high) for low, high in intervals]
    return sorted(roots, key=lambda root: root.low + root.high)


def _close_in(piece: fmpz_poly, changes: int, bits: int) -> tuple[fmpz, fmpz_poly] | None:
    """Two of 2^bits cells that hold all of a piece's roots, if Newton's step for a multiple root finds them.

    Sign changes never grow in sum when an interval is cut, so if the cells keep them all, no root is lost.
    """
    slope = piece.derivative()
    for start in (0, 1):
        if slope(start) != 0:
            target = start - fmpq(changes * piece(start), slope(start))
            cell = min(max((target * (1 << bits)).round() - 1, fmpz(0)), fmpz((1 << bits) - 2))
            narrow = _shrunk(piece, bits)(fmpz_poly([cell, 2]))
            if _sign_changes(narrow) == changes:
                return cell, narrow
    return None


def _shrunk(piece: fmpz_poly, bits: int) -> fmpz_poly:
    """A multiple of piece(x / 2^bits)."""
    degree = piece.degree()
    return fmpz_poly([value << bits * (degree - power) for power, value in enumerate(piece.coeffs())])


def _sign_changes(piece: fmpz_poly) -> int:
    """Descartes' bound on the roots between 0 and 1, which is their number when it is 0 or 1."""
    signs = [value > 0 for value in fmpz_poly(piece.coeffs()[::-1])(_SHIFT).coeffs() if value]
    return sum(map(ne, signs, signs[1:]))
