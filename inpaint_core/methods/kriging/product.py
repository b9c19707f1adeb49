"""A block of a small matrix product as explicit vector code: Numba's own loops are several times slower."""

from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numpy import float32

from inpaint_core.base.arrays import Array
from inpaint_core.base.compiled import ordered_kernel
from inpaint_core.base.plain_kernels import vector_code

ROWS, COLUMNS = 4, 16


def _add_block(_: Any, out: Any, a: Any, b: Any, row: Any, column: Any, depth: Any, sign: Any) -> Any:
    """out[row:+ROWS, column:+COLUMNS] += sign x (a[:depth].T @ b[:depth]) there. All are C-ordered float32."""

    def generate(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        out, a, b = (context.make_array(signature.args[i])(context, builder, args[i]) for i in range(3))
        row, column, depth, sign = args[3:]
        vector = ir.VectorType(ir.FloatType(), COLUMNS)

        def at(array: Any, i: Any, j: Any) -> Any:
            width = builder.extract_value(array.shape, 1)
            return builder.gep(array.data, [builder.add(builder.mul(i, width), j)])

        def load(pointer: Any) -> Any:
            return builder.load(builder.bitcast(pointer, vector.as_pointer()), align=4, typ=vector)

        def add_multiple(total: Any, scalar: Any, values: Any) -> Any:
            first = builder.insert_element(vector(None), scalar, ir.IntType(32)(0))
            spread = builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), COLUMNS)(None))
            return builder.fadd(total, builder.fmul(spread, values, flags=["contract"]), flags=["contract"])

        rows = [builder.add(row, row.type(i)) for i in range(ROWS)]
        sums = [cgutils.alloca_once_value(builder, vector(None)) for _ in rows]
        with cgutils.for_range(builder, depth) as loop:
            values = load(at(b, loop.index, column))
            for i, total in zip(rows, sums, strict=True):
                builder.store(add_multiple(builder.load(total), builder.load(at(a, loop.index, i)), values), total)
        for i, total in zip(rows, sums, strict=True):
            result = add_multiple(load(at(out, i, column)), sign, builder.load(total))
            builder.store(result, builder.bitcast(at(out, i, column), vector.as_pointer()), align=4)
        return context.get_dummy_value()

    return types.void(out, a, b, types.int64, types.int64, types.int64, types.float32), generate


@ordered_kernel
def _plain_block(out: Array, a: Array, b: Array, row: int, column: int, depth: int, sign: float32) -> None:
    for i in range(row, row + ROWS):
        for j in range(column, column + COLUMNS):
            total = float32(0)
            for k in range(depth):
                total += a[k, i] * b[k, j]
            out[i, j] += sign * total


add_block = vector_code(_add_block, _plain_block)
