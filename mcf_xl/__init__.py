"""Manufacturing cell formation: a routing sheet in, cells of machines and part families out."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from mcf_xl.errors import InputError, LimitError, MCFError, OptionError, OutputError

if TYPE_CHECKING:
    from mcf_xl.api import form_cells
    from mcf_xl.model.layout import Layout

__version__ = "0.1.0"
__all__ = [
    "InputError",
    "Layout",
    "LimitError",
    "MCFError",
    "OptionError",
    "OutputError",
    "form_cells",
]

# Loaded on first use, so that importing the package does not load numpy.
_HOMES = {"form_cells": "mcf_xl.api", "Layout": "mcf_xl.model.layout"}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'mcf_xl' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
