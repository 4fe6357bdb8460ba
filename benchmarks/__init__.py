"""The speed targets, measured. `python3 scripts/benchmark.py --help` lists the sections."""
