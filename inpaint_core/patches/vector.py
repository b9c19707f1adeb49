"""Patch distances as explicit vector code, which LLVM lowers to the widest instructions at hand.

Both read `LANES` bytes at a time, so a buffer needs that much slack at its end: see `with_slack`.
Numba does not notice changes here: after one, touch the files that use it.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from inpaint_core.arrays import Array

LANES = 32
_BYTE, _SHORT, _INT = ir.IntType(8), ir.IntType(16), ir.IntType(32)


def with_slack(shape: tuple[int, ...]) -> tuple[Array, Array]:
    """A zeroed uint8 array, and the flat buffer behind it that vectors may be read from."""
    size = int(np.prod(shape))
    buffer = np.zeros(size + LANES, np.uint8)
    return buffer[:size].reshape(shape), buffer


def _load(builder: Any, base: Any, index: Any, element: Any) -> Any:
    vector = ir.VectorType(element, LANES)
    value = builder.load(builder.bitcast(builder.gep(base, [index]), vector.as_pointer()), align=1, typ=vector)
    return builder.zext(value, ir.VectorType(_SHORT, LANES)) if element is _BYTE else value


def _multiply_pairs(builder: Any, a: Any, b: Any) -> Any:
    """Products of 16-bit lanes, summed in pairs: the shape that LLVM knows as one multiply-add."""
    wide = ir.VectorType(_INT, LANES)
    products = builder.mul(builder.sext(a, wide), builder.sext(b, wide))
    half = ir.VectorType(_INT, LANES // 2)
    even, odd = (builder.shuffle_vector(products, products, half(list(range(i, LANES, 2)))) for i in (0, 1))
    return builder.add(even, odd)


def _sum(builder: Any, vector: Any) -> Any:
    name = f"llvm.vector.reduce.add.v{vector.type.count}i32"
    reduce = cgutils.get_or_insert_function(builder.module, ir.FunctionType(_INT, [vector.type]), name)
    return builder.sext(builder.call(reduce, [vector]), ir.IntType(64))


def _weighted_row(_: Any, source: Any, at: Any, target: Any, weights: Any, index: Any) -> Any:
    """Sum of weight x (source - target)² over one vector. Targets and weights are int16, weights below 128."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        source, target, weights = (context.make_array(signature.args[i])(context, builder, args[i]) for i in (0, 2, 3))
        gap = builder.sub(_load(builder, source.data, args[1], _BYTE), _load(builder, target.data, args[4], _SHORT))
        weighted = builder.mul(gap, _load(builder, weights.data, args[4], _SHORT))
        return _sum(builder, _multiply_pairs(builder, weighted, gap))

    return types.int64(source, types.int64, target, weights, types.int64), generate


weighted_row = intrinsic(_weighted_row)
