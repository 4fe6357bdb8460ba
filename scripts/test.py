"""Set up, and run the tests. Arguments go to pytest, as in `scripts/test.py -k batch`."""

import subprocess
import sys

from environment import ROOT, prepare

sys.exit(subprocess.call([prepare("test"), "-m", "pytest", *sys.argv[1:]], cwd=ROOT))
