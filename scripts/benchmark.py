"""Set up, and run the benchmarks. Arguments choose among them, as in `scripts/benchmark.py start-up batch`."""

import os
import subprocess
import sys

from environment import ROOT, prepare

command = [prepare("test"), "-m", "benchmarks", *sys.argv[1:]]
sys.exit(subprocess.call(command, env={**os.environ, "PYTHONPATH": str(ROOT)}))
