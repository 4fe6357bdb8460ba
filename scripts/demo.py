"""Set up, and run the main example of the paper. Arguments go to `skeldsl run`, as in `scripts/demo.py --trace`."""

import subprocess
import sys

from environment import ROOT, prepare

example = ROOT / "examples" / "main_example.skel"
sys.exit(subprocess.call([prepare(), "-m", "skeldsl", "run", example, *sys.argv[1:]]))
