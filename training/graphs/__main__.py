import onnx

from training.graphs import dinov2, sam2_decoder, sam2_encoder

for module in (dinov2, sam2_encoder, sam2_decoder):
    for path, model in module.graphs().items():
        onnx.save(model, path)
