"""Berkovich skeleta of plane curves.

The public interface is what `skeldsl.api` lists, and docs/python.md describes it. It is loaded on first use, so that
the command does not pay for it. The other modules are internal.
"""

import importlib
import sys
from types import ModuleType
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from skeldsl.api import *  # noqa: F403

# Python binds each subpackage as an attribute of this package. These two names are kept free for functions.
_RESERVED = ("arithmetic", "puiseux")


class _Package(ModuleType):
    def __getattr__(self, name: str) -> Any:
        # `from skeldsl import cli` asks for the attribute before it tries the module, and must not load the rest.
        if name == "__all__" or name in _RESERVED or not (name.startswith("_") or _is_module(name)):
            api = importlib.import_module("skeldsl.api")
            if name == "__all__" or name in api.__all__:
                return getattr(api, name)
        if name in _RESERVED and f"skeldsl.{name}" in sys.modules:
            return sys.modules[f"skeldsl.{name}"]
        raise AttributeError(f"module 'skeldsl' has no attribute {name!r}")

    def __setattr__(self, name: str, value: object) -> None:
        if not (name in _RESERVED and isinstance(value, ModuleType)):
            super().__setattr__(name, value)

    def __dir__(self) -> list[str]:
        return sorted(self.__all__)


def _is_module(name: str) -> bool:
    from importlib.util import find_spec

    return name.isidentifier() and find_spec(f"skeldsl.{name}") is not None


sys.modules[__name__].__class__ = _Package
