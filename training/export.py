"""Writing a network as ONNX."""

import numpy as np
import onnx
import torch
from onnx import numpy_helper


def export(network, inputs, outputs, free_axes, path):
    """`inputs` maps names to examples, and `free_axes` are those of the inputs that may have any length.

    Matrices and kernels are stored as float16, and are widened once, when the graph is loaded.
    """
    torch.onnx.export(
        network.eval(),
        tuple(inputs.values()),
        path,
        input_names=list(inputs),
        output_names=outputs,
        dynamic_axes={name: {axis: f"{name}{axis}" for axis in free_axes} for name in inputs},
        opset_version=17,
        dynamo=False,
    )
    model = onnx.load(path)
    for weights in model.graph.initializer:
        name, values = weights.name, numpy_helper.to_array(weights)
        if values.ndim > 1 and values.dtype == np.float32:
            weights.CopyFrom(numpy_helper.from_array(values.astype(np.float16), f"{name}.half"))
            model.graph.node.insert(0, onnx.helper.make_node("Cast", [weights.name], [name], to=onnx.TensorProto.FLOAT))
    onnx.save(model, path)
