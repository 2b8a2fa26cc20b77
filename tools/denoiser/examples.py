"""Reads the rendered examples, cleans their targets with Open Image Denoise, and draws augmented batches from them."""

import random
from pathlib import Path

import numpy as np
import pyoidn
import torch
import torch.nn.functional as F
from safetensors.torch import load_file, save_file

from network import ALBEDO, ALBEDO_ERROR, COLOR, COLOR_ERROR, DEPTH, NORMAL, box_blur


def reconstruct(fine, taps):
    """Applies the scene's filter to an image of twice the resolution."""
    kernel = torch.outer(taps, taps)[None, None]
    filtered = lambda image: F.conv2d(image[:, None], kernel, stride=2, padding=3)[:, 0]
    return filtered(fine) / filtered(torch.ones_like(fine[:1]))


def clean_target(example):
    """OIDN needs box-filtered samples. What filtering its result misses, as at a lamp's edge, comes from the raw image."""
    fine, taps, raw = example["fine"], example["taps"], example["filtered"]
    color, albedo, normal = (np.ascontiguousarray(part.permute(1, 2, 0).numpy()) for part in fine.split(3))
    denoised = pyoidn.denoise(color, albedo=albedo.clip(0, 1), normal=normal.clip(-1, 1), hdr=True, quality="high")
    clean = reconstruct(torch.from_numpy(denoised).permute(2, 0, 1), taps)
    noisy = reconstruct(fine[:3], taps)
    energy = lambda image: box_blur(image.square().mean(0, keepdim=True)[None], 1)[0]
    missed = raw - noisy
    share = (1 - 0.6 * energy(noisy - clean) / (energy(missed) + 1e-30)).clamp(min=0)
    # OIDN loses some of the energy of fireflies. A wide gain gives it back.
    level = clean.mean(0, keepdim=True)
    weight = 1 / (box_blur(level[None], 2)[0] + 0.05 * level.median() + 1e-20)
    wide = lambda image: box_blur(box_blur((weight * image)[None], 12), 12)[0] + 1e-3
    gain = (wide(noisy) / wide(clean)).clamp(0.8, 1.25)
    return (clean * gain + share * missed).clamp(min=0)


def load_example(file):
    """The inputs by sample count, and the target, scaled to a typical brightness of 1."""
    example = load_file(file)
    cached = file.with_suffix(".target")
    if not cached.exists():
        save_file({"target": clean_target(example).contiguous()}, cached)
    target = load_file(cached)["target"]
    scale = 1 / target.mean(0).quantile(0.6).clamp(min=1e-3 * target.mean() + 1e-12)
    inputs = {int(name[6:]): image for name, image in example.items() if name.startswith("input.")}
    for image in inputs.values():
        image[COLOR] *= scale
        image[COLOR_ERROR] *= scale
    return inputs, target * scale


class Examples:
    """One example in 25 is held out. `refresh` takes in those that were rendered since."""

    def __init__(self, folder):
        self.folder, self.seen, self.training, self.held_out = Path(folder), set(), [], []
        self.refresh()

    def refresh(self):
        for file in sorted(set(self.folder.glob("*.safetensors")) - self.seen):
            self.seen.add(file)
            (self.training if int(file.stem) % 25 else self.held_out).append(load_example(file))

    def batch(self, count, size):
        images, targets = zip(*(self.draw(size) for _ in range(count)))
        return torch.stack(images), torch.stack(targets)

    def draw(self, size):
        inputs, target = random.choice(self.training)
        counts = sorted(inputs)
        spp = random.choices(counts, [min(count, 16) ** 0.8 for count in counts])[0]
        both = turned(cropped(torch.cat([inputs[spp], target]), size))
        image, target = both[:-3], both[-3:]
        order, tint = torch.randperm(3), torch.exp(0.15 * torch.randn(3, 1, 1))
        image[COLOR], image[ALBEDO], target = image[COLOR][order] * tint, image[ALBEDO][order], target[order] * tint
        image[NORMAL] = torch.einsum("ij,jyx->iyx", torch.linalg.qr(torch.randn(3, 3))[0], image[NORMAL])
        if random.random() < 0.15:
            target = self.overlay(image, target)
        drop_guides(image)
        return image, target

    def overlay(self, image, target):
        """Multiplies in another example's albedo: as a texture, or unknown to the guides, as a pattern of shadows."""
        inputs, _ = random.choice(self.training)
        pattern = turned(cropped(inputs[max(inputs)][ALBEDO], image.shape[-1])).clamp(min=0) + random.uniform(0.05, 0.5)
        pattern /= pattern.max()
        grey = pattern.mean(0, keepdim=True)
        if random.random() < 0.6:
            image[ALBEDO] *= pattern
            image[ALBEDO_ERROR] *= grey
        else:
            pattern = grey = box_blur(grey[None], random.randint(0, 2))[0]
        image[COLOR] *= pattern
        image[COLOR_ERROR] *= grey
        return target * pattern


def cropped(image, size):
    y, x = (random.randint(0, length - size) for length in image.shape[1:])
    return image[:, y : y + size, x : x + size]


def turned(image):
    image = image.flip([axis for axis in (1, 2) if random.random() < 0.5])
    return image.transpose(1, 2).contiguous() if random.random() < 0.5 else image


def drop_guides(image):
    """As in an image from another renderer, or from a checkpoint that gathered none."""
    choice = random.random()
    if choice < 0.14:
        image[DEPTH] = image[COLOR_ERROR] = image[ALBEDO_ERROR] = 0
    if 0.08 < choice < 0.15:
        image[ALBEDO], image[NORMAL], image[DEPTH], image[ALBEDO_ERROR] = 1, 0, 0, 0
    if 0.07 < choice < 0.08:
        image[NORMAL] = 0
