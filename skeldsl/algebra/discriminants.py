"""Discriminants of polynomials in z whose coefficients are polynomials in the other variables."""

from skeldsl.algebra.variables import Poly, Z


def discriminant(f: Poly) -> Poly:
    return f.discriminant(Z)
