"""Berkovich skeleta of plane curves."""
