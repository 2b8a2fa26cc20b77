"""Trains the denoiser on a folder of rendered examples, and writes the model. `npm run train-denoiser` calls it."""

import argparse
import copy
import math
import random
import time

import torch
import torch.nn.functional as F
from safetensors.torch import load_file, save_file

from examples import Examples
from network import COLOR, Convolution, Denoiser, local_level, network_input

FORMAT = {"format": "shiso-denoiser", "version": "1"}
AVERAGE_DECAY = 0.997
# The number and the size of the crops. Small ones give variety, and large ones train the coarse scales.
BATCHES = ((8, 64), (5, 80), (4, 96))


def loss_of(output, target):
    """Relative error: sharp, its gradient, blurred against blotches, and of the mean. The root evens out noise levels."""
    error = (output - target) / (0.85 * target + 0.15 * output.detach() + 0.15)
    mean = lambda image: image.mean((1, 2, 3))
    rms = lambda image: (mean(image.square()) + 1e-6).sqrt()
    blurred = F.avg_pool2d(error, 4)
    sharp = 0.5 * mean(error.abs()) + rms(error) + 0.2 * (mean(error.diff(dim=2).abs()) + mean(error.diff(dim=3).abs()))
    bias = mean(output - target) / (mean(target) + 0.1)
    smooth = 0.4 * rms(blurred) + 0.5 * rms(F.avg_pool2d(blurred, 4)) + 0.3 * bias.abs()
    return (sharp + smooth).sqrt().mean()


def denoise(model, image):
    return model(image, network_input(image, local_level(image)))


@torch.no_grad()
def validate(model, examples):
    """On the held-out examples at 16 samples: how many times below raw the relative squared error is."""
    logs = []
    for inputs, target in examples.held_out:
        error = lambda color: ((color - target).square() / (target.square() + 0.05)).flatten().sort()[0][:-30].mean() + 1e-6
        logs.append(math.log(error(inputs[16][COLOR]) / error(denoise(model, inputs[16][None])[0])))
    return math.exp(sum(logs) / max(len(logs), 1))


def layers_of(model):
    return [(name.removeprefix("scales."), layer) for name, layer in model.named_modules() if isinstance(layer, Convolution)]


def write_model(model, file):
    arrays = {}
    for name, layer in layers_of(model):
        arrays[f"{name}.weight"], arrays[f"{name}.bias"] = layer.kernel.detach().half(), layer.bias.detach().half()
    save_file(arrays, file, FORMAT)


def read_model(file):
    model, arrays = Denoiser(), load_file(file)
    for name, layer in layers_of(model):
        layer.weight.data, layer.bias.data = arrays[f"{name}.weight"].flatten(1).float(), arrays[f"{name}.bias"].float()
    return model


def optimisers_of(model, rate):
    """Muon (Jordan et al. 2024) for the hidden layers, and Adam for the heads and biases."""
    is_hidden = lambda name: name.endswith("weight") and "head" not in name
    hidden, rest = ([p for name, p in model.named_parameters() if is_hidden(name) == wanted] for wanted in (True, False))
    return [
        torch.optim.Muon(hidden, lr=rate, weight_decay=0.03, momentum=0.9, ns_steps=4),
        torch.optim.Adam(rest, lr=rate / 4, betas=(0.9, 0.99), fused=True),
    ]


def train(args):
    examples = Examples(args.examples)
    model = read_model(args.start) if args.start else Denoiser()
    average, optimisers = copy.deepcopy(model), optimisers_of(model, args.rate)

    start, losses, step = time.time(), [], 0
    while (progress := (time.time() - start) / (60 * args.minutes)) < 1:
        step += 1
        image, target = examples.batch(*random.choice(BATCHES))
        features = network_input(image, local_level(image))
        with torch.autocast("cpu", torch.bfloat16):
            output = model(image, features)
        loss = loss_of(output, target)
        model.zero_grad()
        loss.backward()
        if not torch.nn.utils.clip_grad_norm_(model.parameters(), 0.5).isfinite():
            continue
        for optimiser in optimisers:
            optimiser.param_groups[0]["lr"] = optimiser.defaults["lr"] * min(step / 50, 1, (1 - progress) / 0.8)
            optimiser.step()
        torch._foreach_lerp_([p.data for p in average.parameters()], [p.data for p in model.parameters()], 1 - AVERAGE_DECAY)
        losses.append(loss.item())
        if step % args.report == 0:
            figures = f"loss {sum(losses) / len(losses):.4f}, held-out gain {validate(average, examples):.2f}"
            print(f"{time.time() - start:.0f} s, step {step}, {len(examples.training)} scenes: {figures}", flush=True)
            losses.clear()
            write_model(average, args.output)
            examples.refresh()
    write_model(average, args.output)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("examples")
    parser.add_argument("output")
    parser.add_argument("--start", help="a model to go on from")
    for flag, default in dict(minutes=90.0, rate=0.004, report=1000, threads=1).items():
        parser.add_argument(f"--{flag}", type=type(default), default=default)
    arguments = parser.parse_args()
    torch.set_num_threads(arguments.threads)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    random.seed(0)
    train(arguments)
