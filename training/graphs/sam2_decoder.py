"""The mask decoder of SAM 2.1 tiny: from a picture's embedding and embedded prompts to four masks and their scores."""

from inpaint_core.models.sam2 import DECODER_GRAPH, MASKS, WIDTH
from training.graphs.builder import Builder

DECODER = "mask_decoder"
HEADS = 8
EPSILON = 1e-5


def attend(graph, queries, keys, values, name):
    projected = (
        graph.linear(tokens, f"{name}.{part}_proj") for tokens, part in zip((queries, keys, values), "qkv", strict=True)
    )
    batches = [graph.node("Unsqueeze", tokens, graph.integers(0)) for tokens in projected]
    return graph.linear(graph.node("Squeeze", graph.attention(*batches, HEADS), graph.integers(0)), f"{name}.o_proj")


def perceptron(graph, tokens, name, layers=("proj_in", "layers.0", "proj_out")):
    for layer in layers[:-1]:
        tokens = graph.node("Relu", graph.linear(tokens, f"{name}.{layer}"))
    return graph.linear(tokens, f"{name}.{layers[-1]}")


def two_way_transformer(graph, prompts, image):
    def added(tokens, change, norm):
        return graph.norm(graph.node("Add", tokens, change), norm, EPSILON)

    def placed(tokens):
        return graph.node("Add", tokens, prompts)

    tokens = prompts
    for index in range(2):
        name = f"{DECODER}.transformer.layers.{index}"
        if index == 0:
            tokens = graph.norm(
                attend(graph, tokens, tokens, tokens, f"{name}.self_attn"), f"{name}.layer_norm1", EPSILON
            )
        else:
            change = attend(graph, placed(tokens), placed(tokens), tokens, f"{name}.self_attn")
            tokens = added(tokens, change, f"{name}.layer_norm1")
        keys = graph.node("Add", image, graph.input("places"))
        change = attend(graph, placed(tokens), keys, image, f"{name}.cross_attn_token_to_image")
        tokens = added(tokens, change, f"{name}.layer_norm2")
        tokens = added(tokens, perceptron(graph, tokens, f"{name}.mlp", ("proj_in", "proj_out")), f"{name}.layer_norm3")
        change = attend(graph, keys, placed(tokens), tokens, f"{name}.cross_attn_image_to_token")
        image = added(image, change, f"{name}.layer_norm4")
    keys = graph.node("Add", image, graph.input("places"))
    change = attend(graph, placed(tokens), keys, image, f"{DECODER}.transformer.final_attn_token_to_image")
    return added(tokens, change, f"{DECODER}.transformer.layer_norm_final_attn"), image


def enlarged(graph, image):
    """32 features for each 4 x 4 pixels."""
    side = graph.node("Div", graph.rows(graph.node("Shape", graph.input("skip1")), 2, 3), graph.integers(2))
    planes = graph.reshape(graph.node("Transpose", image), 1, WIDTH, side, side)
    planes = graph.node("ConvTranspose", planes, *graph.weight_and_bias(f"{DECODER}.upscale_conv1"), strides=[2, 2])
    grid = graph.node("Transpose", graph.node("Add", planes, "skip1"), perm=[0, 2, 3, 1])
    grid = graph.node("Gelu", graph.norm(grid, f"{DECODER}.upscale_layer_norm"))
    planes = graph.node("Transpose", grid, perm=[0, 3, 1, 2])
    planes = graph.node("ConvTranspose", planes, *graph.weight_and_bias(f"{DECODER}.upscale_conv2"), strides=[2, 2])
    return graph.reshape(graph.node("Gelu", graph.node("Add", planes, graph.input("skip0"))), WIDTH // 8, -1)


def graphs():
    graph = Builder()
    own = [graph.input(f"{DECODER}.{name}.weight") for name in ("obj_score_token", "iou_token", "mask_tokens")]
    prompts = graph.node("Concat", *own, graph.input("prompts"), axis=0)
    image = graph.node("Add", graph.input("embedding"), graph.input("prompt_encoder.no_mask_embed.weight"))
    tokens, image = two_way_transformer(graph, prompts, image)
    filters = [
        perceptron(graph, graph.rows(tokens, 2 + index, 3 + index), f"{DECODER}.output_hypernetworks_mlps.{index}")
        for index in range(MASKS)
    ]
    logits = graph.node("MatMul", graph.node("Concat", *filters, axis=0), enlarged(graph, image))
    scores = graph.node("Sigmoid", perceptron(graph, graph.rows(tokens, 1, 2), f"{DECODER}.iou_prediction_head"))
    return {DECODER_GRAPH: graph.model("sam2-tiny decoder", logits=logits, scores=scores)}
