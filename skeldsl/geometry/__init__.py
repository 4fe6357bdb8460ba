"""Disks, trees, covers and metric graphs."""
