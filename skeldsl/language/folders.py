"""Where skeldsl keeps the user's own files: parser tables and the history of the REPL."""

import os
from pathlib import Path


def private_folder(variable: str, default: str) -> Path | None:
    """Our folder under an XDG base directory, or None unless it can be had and nobody else can write to it."""
    try:
        base = Path(os.environ.get(variable, ""))
        folder = (base if base.is_absolute() else Path.home() / default) / "skeldsl"
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        status = folder.stat()
    except (OSError, RuntimeError):
        return None
    if os.name == "posix" and (status.st_uid != os.getuid() or status.st_mode & 0o077):
        return None
    return folder
