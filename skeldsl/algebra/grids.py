"""The discriminant of a polynomial over Z[X_1, ..., X_k] / (X_i^n_i - 1), by Fourier transforms modulo primes.

Hypotheses. The primes are below 2^31 and are 1 modulo each n_i, and each n_i is at most 2048. Their product is more
than twice any coefficient of the result.

There are millions of small discriminants to take, so they are taken side by side in NumPy's arrays.
"""

from collections.abc import Sequence
from itertools import count
from math import prod
from typing import Any

import numpy as np
from flint import fmpz, nmod_poly

Array = Any  # of unsigned 64-bit residues
_CHUNK = 4096  # points at a time, so that the work stays in the cache
_SLAB = 2**18  # values that are transformed at a time, since a transform makes several copies


def cyclic_discriminant(
    terms: Sequence[tuple[tuple[int, ...], int]], axes: Sequence[int], primes: Sequence[int]
) -> list[int]:
    """A term is (exponents of the X_i and then of z, coefficient). The result lists all coefficients in order."""
    places = tuple(np.array([place for place, _ in terms]).T)
    total: Array = 0
    modulus = prod(primes)
    for q in primes:
        f = np.zeros([int(column.max()) + 1 for column in places], np.uint64)
        np.add.at(f, places, np.array([c % q for _, c in terms], np.uint64))
        f = _evaluate(f, axes, q)
        values = np.concatenate([_discriminants(f[:, i : i + _CHUNK], q) for i in range(0, f.shape[1], _CHUNK)])
        values = values.reshape(axes)
        for n in axes:
            values = _transform(values, n, -1, q)
        values = _reduce(values * np.uint64(pow(prod(axes) * (modulus // q), -1, q)), q)
        total += values.ravel().astype(object) * (modulus // q)
    return list((total + modulus // 2) % modulus - modulus // 2)


def _evaluate(f: Array, axes: Sequence[int], q: int) -> Array:
    """Row i holds the values on the grid of the coefficient of z^i."""
    table = np.empty((f.shape[-1], prod(axes)), np.uint32)
    step = _SLAB // prod(axes) + 1
    for i in range(0, len(table), step):
        rows = _reduce(f[..., i : i + step], q)
        for n in axes:
            rows = _transform(rows, n, 1, q)
        table[i : i + step] = rows.reshape(len(rows), -1)
    return table


def _reduce(a: Array, q: int) -> Array:
    # NumPy divides by a constant several times faster than it takes remainders.
    multiple = a // np.uint64(q)
    multiple *= np.uint64(q)
    return np.subtract(a, multiple, out=multiple)


def _transform(a: Array, n: int, sign: int, q: int) -> Array:
    """Evaluate along the first axis at the n-th roots of unity. That axis becomes the last."""
    roots = (pow(g, (q - 1) // n, q) for g in count(2))
    zeta = next(root for root in roots if all(pow(root, n // int(p), q) != 1 for p, _ in fmpz(n).factor()))
    powers = np.array([pow(zeta, sign * k, q) for k in range(n)], np.int64)
    matrix = powers[np.outer(np.arange(len(a)), np.arange(n)) % n]
    # With the matrix cut into digits, every sum is below 2^53 and floating point is exact.
    bits = 22 - len(a).bit_length()
    rows, result = a.reshape(len(a), -1).T.astype(float), np.uint64(0)
    for shift in reversed(range(0, 31, bits)):
        part = (rows @ (matrix >> shift & (1 << bits) - 1).astype(float)).astype(np.uint64)
        result = _reduce((result << np.uint64(bits)) + part, q)
    return result.reshape(*a.shape[1:], n)


def _discriminants(polynomials: Array, q: int) -> Array:
    """The discriminant of each column, by Euclid's algorithm without divisions."""
    polynomials = polynomials.astype(np.uint64)
    d, zero = len(polynomials) - 1, np.zeros_like(polynomials[:1])
    f, g = polynomials, _reduce(polynomials[1:] * np.arange(1, d + 1, dtype=np.uint64)[:, None], q)
    tops, divisor, minus = np.ones_like(f[0]), f[-1], np.uint64(q)
    while len(g) > 1:
        # If g has degree n and leading coefficient c, then Res(f, g) = Res(g, c^2 f mod g) / c^(2n - 2).
        square = _reduce(g[-1] * g[-1], q)
        high = _reduce((minus - f[-1]) * g[-1], q)
        low = _reduce((minus - f[-2]) * g[-1] + f[-1] * g[-2], q)
        f, g = g, _reduce(square * f[:-2] + low * g[:-1] + high * np.concatenate([zero, g[:-2]]), q)
        if len(g) > 1:
            tops = _reduce(tops * square, q)
            divisor = _reduce(divisor * tops, q)
    result = _reduce(_reduce(g[0] * _inverse(divisor, q), q) * np.uint64((-1) ** (d * (d - 1) // 2) % q), q)
    for i in np.flatnonzero(divisor == 0):
        result[i] = _one_discriminant(polynomials[:, i].tolist(), q)
    return result


def _inverse(a: Array, q: int) -> Array:
    """The inverses of the nonzero entries. Pairs are multiplied together, so that few are inverted."""
    a = np.maximum(a, np.uint64(1))
    if len(a) <= 16:
        return np.array([pow(c, -1, q) for c in a.tolist()], np.uint64)
    pairs = np.append(a, np.ones(len(a) % 2, np.uint64)).reshape(2, -1)
    return _reduce(pairs[::-1] * _inverse(_reduce(pairs[0] * pairs[1], q), q), q).ravel()[: len(a)]


def _one_discriminant(f: list[int], q: int) -> int:
    """The discriminant of a binary form, which may have a root at infinity."""
    if not f[-1] and not f[-2]:
        return 0
    return int(nmod_poly(f, q).discriminant()) * (1 if f[-1] else f[-2] ** 2) % q
