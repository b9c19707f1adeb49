"""The ONNX graphs that downloaded weights are bound to. They hold no weights: python -m training.graphs"""
