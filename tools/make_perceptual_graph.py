"""Cut the perceptual score's layers out of a crack network: python -m tools.make_perceptual_graph CRACKS.onnx

Those that ship are from the crack network of Lacuna 1.0.0. Other weights give other scores, which users could not set
beside the ones that they have, so do not run this after retraining.
"""

import argparse
from pathlib import Path

import onnx
from onnx import TensorProto, helper
from onnx.utils import Extractor

from inpaint_core.compare.perceptual import GRAPH

LAYERS = ("/Relu_output_0", "/layer1/layer1.0/Relu_1_output_0", "/layer2/layer2.0/Relu_1_output_0")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cracks", type=Path)
    model = onnx.load(parser.parse_args().cracks)
    model.graph.output.extend(
        helper.make_tensor_value_info(name, TensorProto.FLOAT, [1, *[None] * 3]) for name in LAYERS
    )
    onnx.save(Extractor(model).extract_model(["grey"], list(LAYERS)), GRAPH)


if __name__ == "__main__":
    main()
