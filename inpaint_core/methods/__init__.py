"""The registry of methods."""

from collections.abc import Mapping
from importlib import import_module
from types import MappingProxyType

from inpaint_core.base.errors import InpaintError
from inpaint_core.methods.contract import Method

# One line a method, in the order that the window lists them: "module:attribute".
_REGISTRY = (
    "auto:AUTO",
    "patchmatch:PATCHMATCH",
    "kriging:KRIGING",
    "pyramid:PYRAMID",
    "oliveira:OLIVEIRA",
    "hadhoud:HADHOUD",
    "exemplar:EXEMPLAR",
    "multiscale:MULTISCALE",
    "wavelet:WAVELET",
    "nonlocal_mean:NONLOCAL",
    "opencv:TELEA",
    "opencv:NAVIER_STOKES",
)


def _load(entry: str) -> Method:
    module, attribute = entry.split(":")
    method: Method = getattr(import_module(f"{__name__}.{module}"), attribute)
    return method


METHODS: Mapping[str, Method] = MappingProxyType({method.name: method for method in map(_load, _REGISTRY)})


def method_named(name: str) -> Method:
    if not isinstance(name, str) or name not in METHODS:
        raise InpaintError(f"Unknown method {name!r}. The methods are: {', '.join(METHODS)}.")
    return METHODS[name]
