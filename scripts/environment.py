"""Make the checkout's own virtual environment, .venv, unless it is up to date.

`python3 scripts/environment.py dev` also installs an extra of pyproject.toml. This file needs the standard library
alone, and an old Python can read it far enough to say that it is too old.
"""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
NEEDED = (3, 11)


def prepare(extra: str = "") -> Path:
    """The Python of .venv, in which skeldsl is installed for editing, with this extra."""
    requirement = f".[{extra}]" if extra else "."
    version = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    python = environment(ROOT / ".venv", f"{requirement} {version}", ["--editable", requirement])
    # pip compiles what it installs, but not what it only links to.
    subprocess.call([python, "-m", "compileall", "-qq", ROOT / "skeldsl"])
    return python


def environment(folder: Path, contents: str, *installations: "list[str]") -> Path:
    """The Python of a virtual environment. Each list of arguments goes to pip, unless `contents` is there already."""
    if sys.version_info < NEEDED:
        sys.exit("skeldsl needs Python {}.{} or later, and this is {}".format(*NEEDED, sys.version.split()[0]))
    python = folder / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    record = folder / "installed.txt"
    if not (python.exists() and record.exists()):
        _step([sys.executable, "-m", "venv", folder], "on Debian and Ubuntu, install the package python3-venv")
        record.write_text("")
    installed = record.read_text().splitlines()
    if contents not in installed:
        print(f"Installing into {folder}. This is done once.", file=sys.stderr, flush=True)
        for arguments in installations:
            pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
            _step(pip + arguments, "see pip's message above; the same command tries again")
        same_version = [line for line in installed if line.split()[-1] == contents.split()[-1]]
        record.write_text("".join(line + "\n" for line in [*same_version, contents]))
    return python


def _step(command: list, hint: str) -> None:
    # With a PYTHONPATH, pip would take packages from outside the environment for installed.
    if subprocess.call(command, cwd=ROOT, env={**os.environ, "PYTHONPATH": ""}):
        sys.exit(f"error: the set-up has failed: {hint}")


if __name__ == "__main__":
    prepare(",".join(sys.argv[1:]))
