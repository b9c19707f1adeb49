"""A stand-in for the model hub on loopback, and tiny networks with the contracts of LaMa and MI-GAN."""

import hashlib
import socketserver
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
from onnx import TensorProto, helper, numpy_helper


class Hub(ThreadingHTTPServer):
    """`troubles` says what goes wrong with the next requests: "cut", "damage", "silence", a status, or a status and
    its Retry-After."""

    def __init__(self, patch):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.files, self.troubles, self.requests, self.paths = {}, [], [], []
        self.closing = threading.Event()
        self._patch = patch
        template = f"http://127.0.0.1:{self.server_port}/{{repo_id}}/resolve/{{revision}}/{{filename}}"
        patch.setattr("huggingface_hub.constants.HUGGINGFACE_CO_URL_TEMPLATE", template)
        patch.setattr("huggingface_hub.constants.HF_HUB_OFFLINE", False)
        patch.setattr("inpaint_core.models.fetching.WAITS", (0.01, 0.02))
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()

    def publish(self, model, data, revision=None):
        self.files[f"/{model.repository}/resolve/{revision or model.revision}/{model.file}"] = data
        self._patch.setattr(model, "size", len(data))
        self._patch.setattr(model, "sha256", hashlib.sha256(data).hexdigest())

    def close(self):
        self.closing.set()
        self.shutdown()
        self.server_close()


class SocksProxy(socketserver.ThreadingTCPServer):
    """It takes every connection to the hub, whatever address was asked for, and counts them."""

    daemon_threads = True

    def __init__(self, hub):
        super().__init__(("127.0.0.1", 0), _Tunnel)
        self.hub, self.connections = hub, 0
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()


class _Tunnel(socketserver.BaseRequestHandler):
    def handle(self):
        for answer in (b"\5\0", b"\5\0\0\1" + bytes(6)):  # No password is needed; connected.
            self.request.recv(512)
            self.request.sendall(answer)
        self.server.connections += 1
        _Handler(self.request, self.client_address, self.server.hub)


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        hub = self.server
        hub.requests.append(self.headers)
        hub.paths.append(self.path)
        trouble = hub.troubles.pop(0) if hub.troubles else None
        if isinstance(trouble, tuple):
            self.send_response(trouble[0])
            self.send_header("Retry-After", trouble[1])
            self.end_headers()
            return
        if isinstance(trouble, int) or self.path not in hub.files:
            self.send_error(trouble or 404)
            return
        start = int(self.headers.get("Range", "bytes=0-")[6:-1])
        data = hub.files[self.path][start:]
        self.send_response(206 if start else 200)
        self.send_header("Content-Length", len(data))
        self.end_headers()
        self.wfile.write({"cut": data[: len(data) // 2], "damage": data[::-1], "silence": b""}.get(trouble, data))
        if trouble == "silence":
            hub.closing.wait()

    def log_message(self, *_):
        pass


def network(kind, tone=None, reversed_mask=False):
    """It fills the hole with the mean of the rest, or with a `tone` from 0 to 255."""
    lama = kind == "lama"
    element, sides = (TensorProto.FLOAT, [512, 512]) if lama else (TensorProto.UINT8, ["height", "width"])
    nodes, constants = [], [numpy_helper.from_array(np.zeros(100_000, np.float32), "ballast")]

    def node(operation, *inputs, **attributes):
        names = [each if isinstance(each, str) else constant(each) for each in inputs]
        nodes.append(helper.make_node(operation, names, [f"value{len(nodes)}"], **attributes))
        return nodes[-1].output[0]

    def constant(value):
        constants.append(numpy_helper.from_array(np.array(value, np.float32), f"constant{len(constants)}"))
        return constants[-1].name

    image, mask = (node("Cast", name, to=TensorProto.FLOAT) for name in ("image", "mask"))
    image, kept = (node("Mul", image, 255), node("Sub", 1, mask)) if lama else (image, node("Div", mask, 255))
    kept = node("Sub", 1, kept) if reversed_mask else kept
    known = node("Mul", image, kept)
    fill = tone or node("Div", node("GlobalAveragePool", known), node("GlobalAveragePool", kept))
    if not lama:  # MI-GAN's graph widens and blurs what is kept, and so blends its input in over the hole's rim.
        kept = node("MaxPool", kept, kernel_shape=[3, 3], pads=[1] * 4)
        kept = node("AveragePool", kept, kernel_shape=[5, 5], pads=[2] * 4)
        known = node("Mul", image, kept)
    result = node("Cast", node("Add", known, node("Mul", node("Sub", 1, kept), fill)), to=element)
    inputs = [helper.make_tensor_value_info(name, element, [1, n, *sides]) for name, n in (("image", 3), ("mask", 1))]
    graph = helper.make_graph(nodes, kind, inputs, [helper.make_tensor_value_info(result, element, None)], constants)
    return helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8).SerializeToString()
