"""Plain twins of the vector intrinsics, for a processor or a version of Numba on which those do not compile."""

import logging
import os
from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any

from numba.core.dispatcher import Dispatcher
from numba.extending import intrinsic

SWITCH = "LACUNA_PLAIN_KERNELS"
"""If this is set in the environment, the intrinsics are not tried. It is for a compiler that crashes on them."""
NOTICE = "Lacuna's fastest code does not compile on this computer. Fills will be slower, with the same results."

_TWINS: dict[Any, Any] = {}


def vector_code(typer: Callable[..., Any], plain: Callable[..., Any]) -> Any:
    """An intrinsic, and a kernel that does the same sums in the same order."""
    fast = intrinsic(typer)
    _TWINS[fast] = plain
    return fast


def is_forced() -> bool:
    return bool(os.environ.get(SWITCH))


def plain_twin(kernel: Any) -> Any:
    """A copy of a kernel that reaches no intrinsic; the kernel itself if it has none."""
    function = kernel.py_func
    used = {name: function.__globals__.get(name) for name in function.__code__.co_names}
    twins = {name: twin for name, value in used.items() if (twin := _twin_of(value)) is not value}
    if not twins:
        return kernel
    copy = FunctionType(function.__code__, function.__globals__ | twins, function.__name__, function.__defaults__)
    return type(kernel)(copy, kernel.targetoptions)


def _twin_of(value: object) -> object:
    if isinstance(value, Dispatcher):
        return plain_twin(value)
    return next((plain for fast, plain in _TWINS.items() if fast is value), value)


@cache
def announce() -> None:
    """Once a process. The plain code is then kept on disk, so later ones have nothing to say."""
    logging.getLogger("inpaint_core").warning(NOTICE)
