"""Writing a graph whose weights are inputs, under their names in the published `model.safetensors`.

An exporter would fold constants, which renames and transposes the weights.
"""

import numpy as np
from onnx import TensorProto, helper, numpy_helper


class Builder:
    """Collects nodes. Each call returns the name of the value that it adds."""

    def __init__(self):
        self.nodes = []
        self.constants = []
        self.inputs = []

    def node(self, operator, *inputs, **attributes):
        output = f"v{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, inputs, [output], **attributes))
        return output

    def integers(self, *values):
        name = f"c{len(self.constants)}"
        self.constants.append(numpy_helper.from_array(np.array(values, np.int64), name))
        return name

    def input(self, name):
        if name not in self.inputs:
            self.inputs.append(name)
        return name

    def weight_and_bias(self, name):
        return self.input(f"{name}.weight"), self.input(f"{name}.bias")

    def joined(self, *parts):
        """A list of integers, some of them values of the graph."""
        if not any(isinstance(part, str) for part in parts):
            return self.integers(*parts)
        return self.node("Concat", *(part if isinstance(part, str) else self.integers(part) for part in parts), axis=0)

    def reshape(self, value, *shape):
        return self.node("Reshape", value, self.joined(*shape))

    def rows(self, value, start, stop, axis=0):
        return self.node("Slice", value, self.integers(start), self.integers(stop), self.integers(axis))

    def linear(self, tokens, name):
        return self.node("Gemm", tokens, *self.weight_and_bias(name), transB=1)

    def norm(self, tokens, name, epsilon=1e-6):
        return self.node("LayerNormalization", tokens, *self.weight_and_bias(name), epsilon=epsilon)

    def attention(self, queries, keys, values, heads):
        """ONNX Runtime's own operator works in tiles, and never holds the whole matrix of scores."""
        return self.node("MultiHeadAttention", queries, keys, values, num_heads=heads, domain="com.microsoft")

    def model(self, name, **outputs):
        self.nodes += [helper.make_node("Identity", [value], [output]) for output, value in outputs.items()]
        return helper.make_model(
            helper.make_graph(self.nodes, name, _floats(self.inputs), _floats(outputs), self.constants),
            opset_imports=[helper.make_opsetid("", 20), helper.make_opsetid("com.microsoft", 1)],
            ir_version=9,
        )


def _floats(names):
    return [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in names]
