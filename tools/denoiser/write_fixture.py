"""Writes a crop of one example and what PyTorch makes of it, for the test of Shiso's inference: EXAMPLES MODEL FOLDER"""

import sys
from pathlib import Path

import torch
from safetensors.torch import save_file

from examples import load_example
from network import ALBEDO, COLOR
from train import denoise, read_model

examples, model, folder = Path(sys.argv[1]), read_model(sys.argv[2]), Path(sys.argv[3])
inputs, _ = load_example(examples / "0.safetensors")
image = inputs[4][None, :, 32:64, 24:72].half().float()
unguided = torch.zeros_like(image)
unguided[:, COLOR], unguided[:, ALBEDO] = image[:, COLOR], 1
with torch.no_grad():
    arrays = {"input": image[0].half(), "guided": denoise(model, image)[0], "unguided": denoise(model, unguided)[0]}
folder.mkdir(parents=True, exist_ok=True)
save_file({name: array.contiguous() for name, array in arrays.items()}, folder / "pytorch.safetensors")
