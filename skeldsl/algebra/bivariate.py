"""Factors in z of a polynomial in z and u over any finite field. python-flint has them over small prime fields.

We factor the polynomial at a few values of u. If their degrees allow no factor, it is irreducible. Otherwise
Hensel's lemma lifts each possible factor to a series in u, and a division decides. Where the field has no good
value, or there are too many possibilities, the answer is None and the caller takes norms instead.
"""

from __future__ import annotations

from collections import defaultdict
from functools import reduce
from itertools import combinations, islice
from math import prod
from typing import Any

from skeldsl.algebra.finite_fields import FiniteField
from skeldsl.algebra.tower import Factors
from skeldsl.algebra.variables import Poly, U, coefficients, degree

# The coefficients of the powers of z, constant term first, as FLINT's polynomials in u. Zero is the empty list.
Dense = list[Any]

# Past this prime python-flint 0.9 overflows as it sorts the factors of a multivariate polynomial.
LARGEST_PRIME = 2**31 - 1
_SAMPLES = 6
_MOST_LOCAL_FACTORS = 10


def without_content(field: FiniteField, f: Poly) -> Poly:
    """f over the gcd in k[u] of the coefficients of its monomials in the other variables."""
    context, groups = field.frame.context, defaultdict[tuple[int, ...], dict[tuple[int, ...], Any]](dict)
    for monomial, c in f.terms():
        groups[monomial[:U]][(0,) * U + monomial[U:]] = c
    parts, common = {}, field.polynomials.zero()
    for outer in sorted(groups, key=lambda outer: len(groups[outer])):
        parts[outer] = field.dense(context.from_dict(groups[outer]), U)
        common = common.gcd(parts[outer])
        if common.degree() == 0:
            return f
    return field.frame.sum(
        [context.from_dict({(*outer, 0, 0): 1}) * field.sparse(part // common, U) for outer, part in parts.items()]
    )


def factor(field: FiniteField, f: Poly) -> Factors | None:
    if degree(f, U) <= 0:
        return field.factor(f)
    factors = _factor(field, _primitive([field.dense(c, U) for c in coefficients(f)]))
    if factors is None:
        return None
    return [(field.frame.join(field.sparse(c, U) for c in g), multiplicity) for g, multiplicity in factors]


def _factor(field: FiniteField, f: Dense) -> list[tuple[Dense, int]] | None:
    pieces = _split(field, f, 2)
    if pieces is None:
        common = _gcd(f, _trimmed([i * c for i, c in enumerate(f)][1:]))
        pieces = _split(field, _quotient(f, common), 50)
    if pieces is None:
        return None
    factors = []
    for piece in pieces:
        multiplicity = 0
        while quotient := _quotient(f, piece):
            f, multiplicity = quotient, multiplicity + 1
        factors.append((piece, multiplicity))
    if len(f) == 1:
        return factors
    # What the derivative did not see is a polynomial in z^p. Each factor g(z^p) is irreducible or a p-th power.
    p, zero = field.characteristic, field.polynomials.zero()
    if (hidden := _factor(field, f[::p])) is None:
        return None
    for g, multiplicity in hidden:
        if all(c.derivative().is_zero() for c in g):
            factors.append(([field.polynomials([a.pth_root() for a in c.coeffs()[::p]]) for c in g], multiplicity * p))
        else:
            factors.append(([zero if i % p else g[i // p] for i in range(p * len(g) - p + 1)], multiplicity))
    return factors


def _trimmed(f: Dense) -> Dense:
    while f and f[-1].is_zero():
        f = f[:-1]
    return f


def _primitive(f: Dense) -> Dense:
    """The multiple with coprime coefficients whose leading coefficient is monic."""
    common = reduce(lambda a, b: a.gcd(b), f).monic() * f[-1].leading_coefficient()
    return [c // common for c in f]


def _gcd(f: Dense, g: Dense) -> Dense:
    while g:
        g = _primitive(g)
        while len(f) >= len(g):
            padded = [0] * (len(f) - len(g)) + g
            f = _trimmed([a * g[-1] - f[-1] * b for a, b in zip(f, padded, strict=True)])
        f, g = g, f
    return f


def _quotient(f: Dense, g: Dense) -> Dense:
    """f / g, or zero if that is not a polynomial."""
    f, quotient = list(f), []
    for shift in reversed(range(len(f) - len(g) + 1)):
        quotient.append(f[shift + len(g) - 1] // g[-1])
        for i, c in enumerate(g, shift):
            f[i] -= quotient[-1] * c
    return [] if _trimmed(f) else quotient[::-1]


def _split(field: FiniteField, f: Dense, patience: int) -> list[Dense] | None:
    """The factors of f, or None unless it has distinct roots at one of the first `patience` values of u."""
    if len(f) <= 2:
        return [f] * (len(f) - 1)
    samples: list[tuple[Any, list[Any]]] = []
    degrees = -1  # bit k is set while there may be a factor of degree k
    point = field.scalars.gen()
    for attempt in range(1, patience + _SAMPLES):
        point = point * field.scalars.gen() + attempt
        special = field.polynomials([c(point) for c in f])
        if special.degree() == len(f) - 1 and special.is_squarefree():
            samples.append((point, [g for g, _ in special.factor()[1]]))
            degrees &= reduce(lambda sums, g: sums | sums << g.degree(), samples[-1][1], 1)
            if degrees.bit_count() == 2:
                return [f]
            counts = [len(local) for _, local in samples]
            if counts[-1] <= 4 or counts[-3:] == [min(counts)] * 3 or len(samples) == _SAMPLES:
                break
        elif not samples and attempt == patience:
            break
    if not samples:
        return None
    point, local = min(samples, key=lambda sample: len(sample[1]))
    u, found, size = field.polynomials.gen(), [], 1
    f = [c.compose(u + point) for c in f]
    while 2 * size <= len(local):
        if size > 1 and len(local) > _MOST_LOCAL_FACTORS and field.characteristic <= LARGEST_PRIME:
            return None
        possible = (subset for subset in combinations(local, size) if degrees >> sum(g.degree() for g in subset) & 1)
        for subset in possible:
            candidate = _lifted(field, f, prod(subset))
            if quotient := _quotient(f, candidate):
                found.append(candidate)
                f, local = quotient, [g for g in local if g not in subset]
                break
        else:
            size += 1
    return [[c.compose(u - point) for c in g] for g in (*found, f)]


def _lifted(field: FiniteField, f: Dense, start: Any) -> Dense:
    """The factor of f that is a multiple of `start` at u = 0, if there is one; and otherwise some polynomial."""
    ring, precision = field.polynomials, max(c.degree() for c in f) + 1
    layers = [ring([c[k] for c in f]) for k in range(precision)]
    g, h = [start], [layers[0] // start]
    inverse = h[0].inverse_mod(start)
    for k in range(1, precision):
        error = layers[k] - sum((a * b for a, b in zip(islice(g, 1, k), reversed(h), strict=False)), ring.zero())
        g.append(error * inverse % start)
        h.append((error - g[k] * h[0]) // start)
    return _primitive([f[-1].mul_low(ring([layer[i] for layer in g]), precision) for i in range(start.degree() + 1)])
