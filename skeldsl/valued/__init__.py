"""Valued fields, their valuation rings, and exact polynomials over them."""
