"""The registry of methods."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from types import MappingProxyType

from inpaint_core.base.errors import InpaintError
from inpaint_core.methods.contract import Method
from inpaint_core.models import store
from inpaint_core.models.catalogue import MODELS

# One line a method, in the order that the window lists them: "module:attribute".
_REGISTRY = (
    "auto:AUTO",
    "patchmatch:PATCHMATCH",
    "kriging:KRIGING",
    "invented:LAMA",
    "invented:MIGAN",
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


# A method is named after its attribute, so that one can be found without importing the others.
_OURS = {entry.partition(":")[2].lower().replace("_", "-"): entry for entry in _REGISTRY}
BUILT_IN = tuple(_OURS)


@cache
def _load(entry: str) -> Method:
    module, attribute = entry.split(":")
    method: Method = getattr(import_module(f"{__name__}.{module}"), attribute)
    return method


@cache
def _plugins() -> dict[str, Method]:
    """The installed packages are searched only for a list of all methods, or for a name that is not ours."""
    from inpaint_core.methods.plugins import find_plugins

    return {plugin.name: plugin for plugin in find_plugins() if plugin.name not in _OURS}


class _Available(Mapping[str, Method]):
    """A method that is named after a model is listed only while that model is installed."""

    def __getitem__(self, name: str) -> Method:
        if name not in _OURS:
            return _plugins()[name]
        if name in MODELS and not store.is_installed(MODELS[name]):
            raise KeyError(name)
        return _load(_OURS[name])

    def __iter__(self) -> Iterator[str]:
        return (name for name in (*_OURS, *_plugins()) if name in self)

    def __len__(self) -> int:
        return sum(1 for _ in self)

    # A mapping proxy passes these on, and scripts may use them as on a dict.
    def copy(self) -> dict[str, Method]:
        return dict(self)

    def __reversed__(self) -> Iterator[str]:
        return reversed(self.copy())

    def __or__(self, other: Mapping[str, Method]) -> dict[str, Method]:
        return {**self, **other}

    def __ror__(self, other: Mapping[str, Method]) -> dict[str, Method]:
        return {**other, **self}

    def __repr__(self) -> str:
        return repr(self.copy())


METHODS: Mapping[str, Method] = MappingProxyType(_Available())


def method_named(name: str) -> Method:
    if isinstance(name, str) and name in METHODS:
        return METHODS[name]
    if isinstance(name, str) and f"invented:{name.upper()}" in _REGISTRY and name in MODELS:
        raise InpaintError(
            f"The method {name} needs its model, which is not installed. {store.how_to_fetch(MODELS[name])}"
        )
    raise InpaintError(f"Unknown method {name!r}. The methods are: {', '.join(METHODS)}.")
