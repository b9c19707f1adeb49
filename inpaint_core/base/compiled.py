"""The decorator for Numba kernels.

Numba gives every function a wrapper for Python and machine code of its own, and then compiles it again inside
each caller. Here a kernel that another one calls is compiled only as a part of that one.
"""

import gc
from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar, cast

from numba.core import codegen, compiler, registry
from numba.core.dispatcher import _FunctionCompiler  # type: ignore[attr-defined]
from numba.core.types import Function as FunctionType
from numba.core.types import unliteral  # type: ignore[attr-defined]
from numba.core.typing.templates import AbstractTemplate

from inpaint_core.base import plain_kernels
from inpaint_core.base.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., object])

_OPTIONS = {
    "nopython": True,
    "nogil": True,
    "fastmath": {"reassoc", "contract", "nsz", "arcp"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}


def kernel(function: Function) -> Function:
    """Compile on first use, release the GIL while running, and keep the machine code on disk."""
    return cast(Function, _Kernel(function, _OPTIONS))


def bare_kernel(function: Function) -> Function:
    """A kernel that makes no array but views, and returns none. It counts no references, so it compiles sooner."""
    return cast(Function, _Kernel(function, _OPTIONS | {"_nrt": False}))


def ordered_kernel(function: Function) -> Function:
    """A bare kernel whose sums are not rearranged, so that they round as those of the intrinsic that it stands for."""
    return cast(Function, _Kernel(function, _OPTIONS | {"_nrt": False, "fastmath": {"contract"}}))


class _Kernel(registry.CPUDispatcher):  # type: ignore[misc]
    def __init__(self, function: Callable[..., object], options: dict[str, object]) -> None:
        super().__init__(function, targetoptions=options, pipeline_class=_Compiler)

    @cached_property
    def _disk_cache(self) -> KernelCache:
        """Made on first use, since it writes to the disk and most kernels are only parts of others."""
        return KernelCache(self.py_func)

    def compile(self, signature: Any) -> Any:
        self._cache = self._disk_cache
        collecting = gc.isenabled()
        gc.disable()  # Compiling makes many objects and little garbage.
        try:
            return self._compile_either(signature)
        finally:
            if collecting:
                gc.enable()

    def _compile_either(self, signature: Any) -> Any:
        """With its vector intrinsics, or else without. Numba and LLVM fail with errors of every kind."""
        if not plain_kernels.is_forced() or plain_kernels.plain_twin(self) is self:
            try:
                return super().compile(signature)
            except Exception as error:
                if isinstance(error, MemoryError) or plain_kernels.plain_twin(self) is self:
                    raise
        twin = plain_kernels.plain_twin(self)
        twin.compile(signature)
        self.add_overload(compiled := twin.overloads[signature])
        if twin.stats.cache_misses:
            plain_kernels.announce()
        return compiled.entry_point

    @cached_property
    def _numba_type_(self) -> Any:
        """What another kernel sees in place of this one."""
        options = self.targetoptions | {"no_cpython_wrapper": True}
        parts = _FunctionCompiler(self.py_func, self.targetdescr, options, {}, _PartCompiler)
        signatures: dict[Any, Any] = {}

        class Call(AbstractTemplate):  # type: ignore[misc]
            key = self.py_func

            def generic(_, arguments: Any, keywords: Any) -> Any:
                names, arguments = parts.fold_argument_types(tuple(map(unliteral, arguments)), keywords)
                if arguments not in signatures:
                    part = parts.compile(arguments, None)
                    self.targetctx.insert_user_function((self, arguments), part.fndesc, [part.library])
                    signatures[arguments] = part.signature.replace(pysig=names)
                return signatures[arguments]

            def get_impl_key(_, signature: Any) -> Any:
                return self, signature.args

            def get_template_info(_) -> dict[str, object]:
                code = self.py_func.__code__
                return {"kind": "kernel", "name": code.co_name, "filename": code.co_filename, "lines": (0, 0)}

        return FunctionType(Call)


class _Library(codegen.JITCodeLibrary):  # type: ignore[misc]
    def _optimize_functions(self, module: Any) -> None:
        """Numba would also build a pipeline for each function that is only declared."""
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes, builder = self._codegen._function_pass_manager()
                passes.run(function, builder)


class _PartLibrary(_Library):
    def _optimize_final_module(self) -> None:
        """Left to the caller."""

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _Compiler(compiler.Compiler):  # type: ignore[misc]
    library = _Library

    def compile_extra(self, function: Callable[..., object]) -> Any:
        self.state.library = self.library(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


class _PartCompiler(_Compiler):
    library = _PartLibrary

    def compile_extra(self, function: Callable[..., object]) -> Any:
        self.state.flags.no_compile = True
        return super().compile_extra(function)
