"""Write DINOv2-small (Oquab et al. 2023) as an ONNX graph with no weights: python -m tools.make_dinov2_graph

The weights are inputs of the graph, under their names in the published `model.safetensors`.
"""

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper

from inpaint_core.models.dinov2 import GRAPH, PATCH, WIDTH

LAYERS = 12
HEADS = 6
TRAINED_SIDE = 37  # The position embeddings are for this many tokens a side.


class Builder:
    """Collects nodes. Each call returns the name of the value that it adds."""

    def __init__(self):
        self.nodes = []
        self.constants = []
        self.weights = []

    def node(self, operator, *inputs, **attributes):
        output = f"v{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, inputs, [output], **attributes))
        return output

    def integers(self, *values):
        name = f"c{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(np.array(values, np.int64), name))
        return name

    def weight(self, name):
        self.weights.append(name)
        return name

    def weight_and_bias(self, name):
        return self.weight(f"{name}.weight"), self.weight(f"{name}.bias")

    def reshape(self, value, *shape):
        return self.node("Reshape", value, self.integers(*shape))

    def linear(self, tokens, name):
        return self.node("Gemm", tokens, *self.weight_and_bias(name), transB=1)

    def norm(self, tokens, name):
        return self.node("LayerNormalization", tokens, *self.weight_and_bias(name), epsilon=1e-6)

    def add_scaled(self, tokens, change, name):
        return self.node("Add", tokens, self.node("Mul", change, self.weight(f"{name}.lambda1")))


def embed(graph):
    """The class token and then one token a patch, each with its position added."""
    projection = graph.weight_and_bias("embeddings.patch_embeddings.projection")
    patches = graph.node("Conv", "pixels", *projection, strides=[PATCH, PATCH])
    positions = graph.reshape(graph.weight("embeddings.position_embeddings"), -1, WIDTH)
    first = graph.node("Slice", positions, graph.integers(0), graph.integers(1))
    rest = graph.node("Slice", positions, graph.integers(1), graph.integers(1 + TRAINED_SIDE**2))
    grid = graph.reshape(graph.node("Transpose", rest), 1, WIDTH, TRAINED_SIDE, TRAINED_SIDE)
    shape = graph.reshape(graph.node("Shape", patches), 4)
    grid = graph.node("Resize", grid, "", "", shape, mode="cubic")
    tokens = graph.node("Transpose", graph.reshape(graph.node("Add", patches, grid), WIDTH, -1))
    class_token = graph.node("Add", graph.reshape(graph.weight("embeddings.cls_token"), 1, WIDTH), first)
    return graph.node("Concat", class_token, tokens, axis=0)


def attend(graph, tokens, name):
    parts = [graph.linear(tokens, f"{name}.attention.{part}") for part in ("query", "key", "value")]
    batches = [graph.reshape(part, 1, -1, WIDTH) for part in parts]
    # ONNX Runtime's own operator works in tiles, and never holds the whole matrix of scores.
    mixed = graph.node("MultiHeadAttention", *batches, num_heads=HEADS, domain="com.microsoft")
    return graph.linear(graph.reshape(mixed, -1, WIDTH), f"{name}.output.dense")


def layer(graph, tokens, name):
    attended = attend(graph, graph.norm(tokens, f"{name}.norm1"), f"{name}.attention")
    tokens = graph.add_scaled(tokens, attended, f"{name}.layer_scale1")
    hidden = graph.node("Gelu", graph.linear(graph.norm(tokens, f"{name}.norm2"), f"{name}.mlp.fc1"))
    return graph.add_scaled(tokens, graph.linear(hidden, f"{name}.mlp.fc2"), f"{name}.layer_scale2")


def floats(name, shape=None):
    return helper.make_tensor_value_info(name, TensorProto.FLOAT, shape)


def build():
    graph = Builder()
    tokens = embed(graph)
    for index in range(LAYERS):
        tokens = layer(graph, tokens, f"encoder.layer.{index}")
    output = graph.norm(tokens, "layernorm")
    inputs = [floats("pixels", [1, 3, "height", "width"]), *map(floats, graph.weights)]
    outputs = [floats(output, ["tokens", WIDTH])]
    return helper.make_model(
        helper.make_graph(graph.nodes, "dinov2-small", inputs, outputs, graph.constants),
        opset_imports=[helper.make_opsetid("", 20), helper.make_opsetid("com.microsoft", 1)],
        ir_version=9,
    )


if __name__ == "__main__":
    onnx.save(build(), GRAPH)
