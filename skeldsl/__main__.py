import sys

from skeldsl.cli import main

sys.exit(main())
