"""The paper's local algorithms as tools of their own: expansions, primes, Galois groups and components."""
