"""DINOv2-small (Oquab et al. 2023)."""

from inpaint_core.models.dinov2 import GRAPH, PATCH, WIDTH
from training.graphs.builder import Builder

LAYERS = 12
HEADS = 6
TRAINED_SIDE = 37  # The position embeddings are for this many tokens a side.


def embed(graph):
    """The class token and then one token a patch, each with its position added."""
    projection = graph.weight_and_bias("embeddings.patch_embeddings.projection")
    patches = graph.node("Conv", "pixels", *projection, strides=[PATCH, PATCH])
    positions = graph.reshape(graph.input("embeddings.position_embeddings"), -1, WIDTH)
    first = graph.rows(positions, 0, 1)
    rest = graph.rows(positions, 1, 1 + TRAINED_SIDE**2)
    grid = graph.reshape(graph.node("Transpose", rest), 1, WIDTH, TRAINED_SIDE, TRAINED_SIDE)
    shape = graph.reshape(graph.node("Shape", patches), 4)
    grid = graph.node("Resize", grid, "", "", shape, mode="cubic")
    tokens = graph.node("Transpose", graph.reshape(graph.node("Add", patches, grid), WIDTH, -1))
    class_token = graph.node("Add", graph.reshape(graph.input("embeddings.cls_token"), 1, WIDTH), first)
    return graph.node("Concat", class_token, tokens, axis=0)


def attend(graph, tokens, name):
    parts = [graph.linear(tokens, f"{name}.attention.{part}") for part in ("query", "key", "value")]
    batches = [graph.reshape(part, 1, -1, WIDTH) for part in parts]
    mixed = graph.attention(*batches, HEADS)
    return graph.linear(graph.reshape(mixed, -1, WIDTH), f"{name}.output.dense")


def layer(graph, tokens, name):
    attended = attend(graph, graph.norm(tokens, f"{name}.norm1"), f"{name}.attention")
    tokens = add_scaled(graph, tokens, attended, f"{name}.layer_scale1")
    hidden = graph.node("Gelu", graph.linear(graph.norm(tokens, f"{name}.norm2"), f"{name}.mlp.fc1"))
    return add_scaled(graph, tokens, graph.linear(hidden, f"{name}.mlp.fc2"), f"{name}.layer_scale2")


def add_scaled(graph, tokens, change, name):
    return graph.node("Add", tokens, graph.node("Mul", change, graph.input(f"{name}.lambda1")))


def graphs():
    graph = Builder()
    graph.input("pixels")
    tokens = embed(graph)
    for index in range(LAYERS):
        tokens = layer(graph, tokens, f"encoder.layer.{index}")
    return {GRAPH: graph.model("dinov2-small", tokens=graph.norm(tokens, "layernorm"))}
