"""Fields, towers, polynomials and factoring. Nothing here knows of valuations."""
