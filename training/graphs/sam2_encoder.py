"""The image encoder of SAM 2.1 tiny (Ravi et al. 2024): Hiera and its neck, for a square picture.

It is written in several parts, so that a run has progress and can be cancelled. Each hands on a side x side x width
grid, and the ends of the four stages feed the neck.
"""

from typing import NamedTuple

from inpaint_core.models.sam2 import ENCODER_GRAPHS
from training.graphs.builder import Builder

BACKBONE = "vision_encoder.backbone"
HEAD_WIDTH = 96


class Block(NamedTuple):
    width: int
    """Of its output."""
    window: int
    """0 where it attends to the whole picture."""
    pools: bool = False
    """It halves the side and doubles the width."""


BLOCKS = (
    Block(96, 8),
    *(Block(192, 8, pools=True), Block(192, 4)),
    *(Block(384, 4, pools=True), *[Block(384, 14), Block(384, 0)] * 3),
    *(Block(768, 14, pools=True), Block(768, 7)),
)
PARTS = ((0,), (1, 2), (3, 4, 5), (6, 7), (8, 9), (10, 11))


def side_of(graph, grid):
    return graph.rows(graph.node("Shape", grid), 0, 1)


def embed(graph):
    width, window, _ = BLOCKS[0]
    projection = graph.weight_and_bias(f"{BACKBONE}.patch_embed.projection")
    patches = graph.node("Conv", graph.input("pixels"), *projection, strides=[4, 4], pads=[3] * 4)
    shape = graph.reshape(graph.node("Shape", patches), 4)
    # Two products, since ONNX Runtime's cubic Resize would take an eighth of the whole run.
    places = graph.node("MatMul", graph.input("cubic"), graph.input(f"{BACKBONE}.pos_embed"))
    places = graph.node("MatMul", places, graph.node("Transpose", "cubic"))
    repeats = graph.node("Div", shape, graph.integers(1, width, window, window))
    places = graph.node("Add", places, graph.node("Tile", graph.input(f"{BACKBONE}.pos_embed_window"), repeats))
    planes = graph.node("Squeeze", graph.node("Add", patches, places), graph.integers(0))
    return graph.node("Transpose", planes, perm=[1, 2, 0])


def pooled(graph, tokens, side, width):
    """The maximum of each 2 x 2, for the tokens of squares of this side."""
    half = graph.node("Div", graph.joined(side), graph.integers(2))
    pairs = graph.reshape(tokens, -1, 2, half, 2, width)
    rows = graph.node("Max", graph.rows(pairs, 0, 1, axis=1), graph.rows(pairs, 1, 2, axis=1))
    return graph.node("Max", graph.rows(rows, 0, 1, axis=3), graph.rows(rows, 1, 2, axis=3))


def attend(graph, grid, block, name):
    """Within each window. The grid is padded to a whole number of them, and so is the grid that comes back."""
    side = side_of(graph, grid)
    window = graph.joined(block.window or side)
    padding = graph.node("Mod", graph.node("Neg", side), window)
    across = graph.node("Div", graph.node("Add", side, padding), window)
    count = graph.node("Mul", across, across)
    grid = graph.node("Pad", grid, graph.joined(0, 0, 0, padding, padding, 0))
    windows = graph.node("Transpose", graph.reshape(grid, across, window, across, -1), perm=[0, 2, 1, 3])
    tokens = graph.reshape(windows, -1, block.width // (2 if block.pools else 1))
    queries, keys, values = (third(graph, tokens, f"{name}.qkv", index, block.width) for index in range(3))
    if block.pools:
        queries = pooled(graph, queries, window, block.width)
        window = graph.node("Div", window, graph.integers(2))
    batches = [graph.reshape(part, count, -1, block.width) for part in (queries, keys, values)]
    mixed = graph.reshape(graph.attention(*batches, block.width // HEAD_WIDTH), across, across, window, -1)
    padded_side = graph.node("Mul", across, window)
    return graph.reshape(graph.node("Transpose", mixed, perm=[0, 2, 1, 3]), padded_side, padded_side, -1)


def third(graph, tokens, name, index, width):
    """Cutting the weights in three copies less than cutting their product would."""
    weight, bias = (graph.rows(each, index * width, (index + 1) * width) for each in graph.weight_and_bias(name))
    return graph.node("Gemm", tokens, weight, bias, transB=1)


def layer(graph, grid, block, name):
    side = side_of(graph, grid)
    normed = graph.norm(grid, f"{name}.layer_norm1")
    if block.pools:
        widened = graph.linear(graph.reshape(normed, -1, block.width // 2), f"{name}.proj")
        grid = pooled(graph, widened, side, block.width)
        side = graph.node("Div", side, graph.integers(2))
    attended = attend(graph, normed, block, f"{name}.attn")
    attended = graph.node("Slice", attended, graph.integers(0, 0), graph.joined(side, side))
    change = graph.linear(graph.reshape(attended, -1, block.width), f"{name}.attn.proj")
    tokens = graph.node("Add", graph.reshape(grid, -1, block.width), change)
    hidden = graph.node("Gelu", graph.linear(graph.norm(tokens, f"{name}.layer_norm2"), f"{name}.mlp.proj_in"))
    return graph.reshape(graph.node("Add", tokens, graph.linear(hidden, f"{name}.mlp.proj_out")), side, side, -1)


def lateral(graph, grid, level):
    """One level of the neck, as 1 x 256 x side x side."""
    planes = graph.node("Unsqueeze", graph.node("Transpose", grid, perm=[2, 0, 1]), graph.integers(0))
    return graph.node("Conv", planes, *graph.weight_and_bias(f"vision_encoder.neck.convs.{3 - level}"))


def skip(graph, grid, level):
    """The detail that the decoder adds as it enlarges a mask."""
    return graph.node("Conv", lateral(graph, grid, level), *graph.weight_and_bias(f"mask_decoder.conv_s{level}"))


def embedding(graph, third_stage, fourth_stage):
    """One token of 256 for each 16 x 16 pixels."""
    fine = lateral(graph, third_stage, 2)
    shape = graph.reshape(graph.node("Shape", fine), 4)
    coarse = graph.node("Resize", lateral(graph, fourth_stage, 3), "", "", shape, mode="nearest")
    tokens = graph.node("Transpose", graph.reshape(graph.node("Add", fine, coarse), 256, -1))
    return graph.node("Add", tokens, graph.reshape(graph.input("no_memory_embedding"), 256))


def part(number):
    graph = Builder()
    grid = first = graph.input(f"grid{number - 1}") if number else embed(graph)
    for index in PARTS[number]:
        grid = layer(graph, grid, BLOCKS[index], f"{BACKBONE}.blocks.{index}")
    outputs = {"embedding": embedding(graph, first, grid)} if number == len(PARTS) - 1 else {f"grid{number}": grid}
    if number < 2:
        outputs[f"skip{number}"] = skip(graph, grid, number)
    return graph.model(f"sam2-tiny encoder {number}", **outputs)


def graphs():
    return {path: part(number) for number, path in enumerate(ENCODER_GRAPHS)}
