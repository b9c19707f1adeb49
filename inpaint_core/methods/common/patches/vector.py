"""Patch distances as explicit vector code, which LLVM lowers to the widest instructions at hand.

Numba alone is too slow here. It widens every byte to 64 bits before doing arithmetic, so a register holds 4 values
and not 16. And a row of a patch is only 28 bytes, too short for LLVM's loop vectoriser, which runs its scalar
remainder loop instead. An intrinsic writes LLVM's instructions itself, and is inlined into the kernel that calls it:

- `weighted_row`: the weighted squared difference of 32 bytes, as one load, subtraction and multiply-add (`vpmaddwd`).
- `patch_gaps`: the same over a whole patch, a row at a time, with the signed differences that give its bias.
- `add_pixel`: one patch's vote for one pixel, all four channels in one float vector.

Each is a function that gives Numba a signature and a `generate` callback, in which `builder` emits the instructions.
The first two read `LANES` bytes at a time, so a buffer needs that much slack at its end: see `with_slack`.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils

from inpaint_core.base.arrays import Array
from inpaint_core.base.plain_kernels import vector_code
from inpaint_core.methods.common.patches import plain

LANES = plain.LANES
USUAL_SIZE = 7
_BYTE = ir.IntType(8)
_SHORT = ir.IntType(16)
_INT = ir.IntType(32)
_FLOAT = ir.FloatType()


def with_slack(shape: tuple[int, ...]) -> tuple[Array, Array]:
    """A zeroed uint8 array, and the flat buffer behind it that vectors may be read from."""
    size = int(np.prod(shape))
    buffer = np.zeros(size + LANES, np.uint8)
    return buffer[:size].reshape(shape), buffer


def _load(builder: Any, base: Any, index: Any, element: Any) -> Any:
    """`LANES` elements from any alignment, as 16-bit lanes."""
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
    """`llvm.vector.reduce.add` adds a vector's lanes, by halving it again and again."""
    name = f"llvm.vector.reduce.add.v{vector.type.count}i32"
    reduce = cgutils.get_or_insert_function(builder.module, ir.FunctionType(_INT, [vector.type]), name)
    return builder.zext(builder.call(reduce, [vector]), ir.IntType(64))


def _weighted_row(_: Any, source: Any, at: Any, target: Any, weights: Any, index: Any) -> Any:
    """Sum of weight x (source - target)² over one vector. Targets and weights are int16, weights below 128."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        source, target, weights = (context.make_array(signature.args[i])(context, builder, args[i]) for i in (0, 2, 3))
        gap = builder.sub(_load(builder, source.data, args[1], _BYTE), _load(builder, target.data, args[4], _SHORT))
        weighted = builder.mul(gap, _load(builder, weights.data, args[4], _SHORT))
        return _sum(builder, _multiply_pairs(builder, weighted, gap))

    return types.int64(source, types.int64, target, weights, types.int64), generate


weighted_row = vector_code(_weighted_row, plain.weighted_row)


def _patch_gaps(_: Any, pixels: Any, certainty: Any, first: Any, second: Any, stride: Any, size: Any) -> Any:
    """Compare two size x size patches of 4-byte pixels, given by their corners; `stride` is a row, all in bytes.

    Returns the sum of squared differences, and the sums of first - second in three channels. Each byte is
    weighted by `certainty` at the first patch, which is at most 8.
    """

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        base, weights = (context.make_array(signature.args[i])(context, builder, args[i]).data for i in (0, 1))
        first, second, stride, size = args[2:]
        shorts = ir.VectorType(_SHORT, LANES)
        index = size.type
        squares = cgutils.alloca_once_value(builder, ir.VectorType(_INT, LANES // 2)(None))
        sums = cgutils.alloca_once_value(builder, ir.VectorType(_INT, LANES)(None))
        row_sums = cgutils.alloca_once(builder, shorts)

        def compare(size: Any) -> None:
            length = builder.mul(size, index(4))
            with cgutils.for_range_slice(builder, index(0), length, index(LANES)) as (column, _):
                # The last vector of a row runs past the patch, so those lanes are masked.
                left = builder.insert_element(shorts(None), builder.trunc(builder.sub(length, column), _SHORT), _INT(0))
                left = builder.shuffle_vector(left, left, ir.VectorType(_INT, LANES)(None))
                inside = builder.icmp_signed("<", shorts(list(range(LANES))), left)
                builder.store(shorts(None), row_sums)
                with cgutils.for_range(builder, size) as row:
                    at = builder.add(column, builder.mul(row.index, stride))
                    a, b = (_load(builder, base, builder.add(corner, at), _BYTE) for corner in (first, second))
                    gap = builder.sub(a, b)
                    weight = _load(builder, weights, builder.add(first, at), _BYTE)
                    weighted = builder.select(inside, builder.mul(gap, weight), shorts(None))
                    builder.store(builder.add(builder.load(squares), _multiply_pairs(builder, weighted, gap)), squares)
                    builder.store(builder.add(builder.load(row_sums), weighted), row_sums)
                widened = builder.sext(builder.load(row_sums), ir.VectorType(_INT, LANES))
                builder.store(builder.add(builder.load(sums), widened), sums)

        # The usual size gets a copy of its own, which LLVM unrolls.
        with builder.if_else(builder.icmp_signed("==", size, index(USUAL_SIZE)), likely=True) as (usual, other):
            with usual:
                compare(index(USUAL_SIZE))
            with other:
                compare(size)
        # Lane i holds channel i % 4, so adding halves down to four lanes leaves one sum a channel.
        folded = builder.load(sums)
        for count in (16, 8, 4):
            lanes = ir.VectorType(_INT, count)
            halves = [builder.shuffle_vector(folded, folded, lanes(list(range(i, i + count)))) for i in (0, count)]
            folded = builder.add(*halves)
        totals = [builder.extract_element(folded, _INT(c)) for c in range(3)]
        totals.insert(0, _sum(builder, builder.load(squares)))
        return context.make_tuple(builder, signature.return_type, [builder.sitofp(total, _FLOAT) for total in totals])

    return types.UniTuple(types.float32, 4)(pixels, certainty, *[types.int64] * 4), generate


patch_gaps = vector_code(_patch_gaps, plain.patch_gaps)


def _add_pixel(_: Any, sums: Any, pixels: Any, at: Any, ballots: Any, index: Any) -> Any:
    """sums + weight x (the 4 bytes at `at` + bias), where the 4 floats at `index` are three biases and the weight."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        floats = ir.VectorType(_FLOAT, 4)
        lanes = ir.VectorType(_INT, 4)

        def load(array: int, kind: Any) -> Any:
            base = context.make_array(signature.args[array])(context, builder, args[array]).data
            return builder.load(
                builder.bitcast(builder.gep(base, [args[array + 1]]), kind.as_pointer()), align=1, typ=kind
            )

        ballot = load(3, floats)
        total = floats(None)
        for c in range(4):
            total = builder.insert_element(total, builder.extract_value(args[0], c), _INT(c))
        # Lane 4 is a zero from the second vector: the fourth byte has no bias.
        bias = builder.shuffle_vector(ballot, floats(None), lanes([0, 1, 2, 4]))
        value = builder.fadd(builder.uitofp(load(1, ir.VectorType(_BYTE, 4)), floats), bias)
        total = builder.fadd(total, builder.fmul(value, builder.shuffle_vector(ballot, ballot, lanes([3] * 4))))
        return context.make_tuple(builder, sums, [builder.extract_element(total, _INT(c)) for c in range(4)])

    return sums(sums, pixels, types.int64, ballots, types.int64), generate


add_pixel = vector_code(_add_pixel, plain.add_pixel)
