"""The builtins, one module for each topic. Every module in this folder is loaded.

A builtin is a Python function under `@builtin` (see `skeldsl.language.declarations`). Its module must be quick to
import: it takes the classes of the core under `TYPE_CHECKING`, and the algorithms inside the functions.
"""

import os
from functools import cache
from importlib import import_module

from skeldsl.language import declarations


@cache
def all_builtins() -> dict[str, declarations.Builtin]:
    for file in sorted(os.listdir(os.path.dirname(__file__))):
        if file.endswith(".py") and not file.startswith(("_", ".")):
            import_module(f"{__name__}.{file.removesuffix('.py')}")
    return declarations.BUILTINS
