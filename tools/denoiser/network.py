"""The denoiser in PyTorch. src/denoise runs the same steps, and docs/denoising.md describes them."""

import functools

import torch
import torch.nn.functional as F
from torch import nn

COLOR, ALBEDO, NORMAL = slice(0, 3), slice(3, 6), slice(6, 9)
DEPTH, COLOR_ERROR, ALBEDO_ERROR = slice(9, 10), slice(10, 11), slice(11, 12)

ALBEDO_FLOOR = 0.03
LEVEL_RADIUS = 8
INPUT_CHANNELS = 16
WIDTHS = (32, 32, 48, 64, 80)
# Zero padding is faster, but at the coarser scales all of a training crop would see it, unlike most of a real image.
FIRST_CLAMPED_SCALE = 2
# A scale's outputs: logits for its 3x3 pixels and 4 coarser ones, for 8 neighbours in a second step, and for pooling;
# then the offset and the gain of the modulation.
OUTPUTS = (13, 8, 1, 1, 1)
CORNERS = (0, 2, 6, 8)
CENTRE_WEIGHT = 16


def box_sum(image, radius):
    size = 2 * radius + 1
    across = F.avg_pool2d(image, (1, size), 1, (0, radius), divisor_override=1)
    return F.avg_pool2d(across, (size, 1), 1, (radius, 0), divisor_override=1)


def box_blur(image, radius):
    return box_sum(image, radius) / box_sum(torch.ones_like(image[:1, :1]), radius)


def neighbours(image, mode="constant"):
    """The 3x3 neighbours in reading order."""
    height, width = image.shape[2:]
    padded = F.pad(image, (1, 1, 1, 1), mode=mode)
    return [padded[:, :, y : y + height, x : x + width] for y in range(3) for x in range(3)]


def mean_3x3(image):
    return sum(neighbours(image, "replicate")) / 9


def squash(x):
    return x / (1 + x.abs())


def local_level(image):
    """The typical brightness of the demodulated colour around each pixel. Fourth roots keep lamps from ruling it."""
    roots = (image[:, COLOR].clamp(min=0) / (image[:, ALBEDO].clamp(0, 1) + ALBEDO_FLOOR)).mean(1, True).sqrt().sqrt()
    return (box_blur(roots, LEVEL_RADIUS) + 0.02 * roots.mean((2, 3), True) + 1e-9) ** 4


def network_input(image, level):
    albedo = image[:, ALBEDO].clamp(0, 1) + ALBEDO_FLOOR
    color = image[:, COLOR].clamp(min=0) / level
    light = color / albedo
    grey, grey_albedo = light.mean(1, True), albedo.mean(1, True)
    error = image[:, COLOR_ERROR] / level / grey_albedo
    smooth, smooth_error = mean_3x3(grey), mean_3x3(error)
    depth, smooth_depth = image[:, DEPTH], mean_3x3(image[:, DEPTH])
    has_error = (smooth_error > 0).float()
    channels = [
        0.7 * torch.log(light + 0.03),
        2 * albedo.sqrt() - 1,
        image[:, NORMAL].clamp(-1, 1),
        squash(100 * (depth - smooth_depth) / (depth + smooth_depth + 1e-30)),
        squash(10 * image[:, ALBEDO_ERROR] / grey_albedo),
        has_error,
        has_error * (0.5 * torch.log(error / (smooth + 0.01) + 0.003) + 1),
        has_error * (0.5 * torch.log(smooth_error / (smooth + 0.01) + 0.003) + 1),
        2 * squash(0.5 * (grey - smooth) / (smooth_error + 0.003 * smooth + 1e-4 + 0.05 * (1 - has_error) * smooth)),
        0.7 * torch.log(color.mean(1, True) + 0.02),
    ]
    return torch.cat(channels, 1)


def quads(image):
    """A view with the axes batch, row, 2, column, 2, channel. PyTorch's own pooling is slow in bfloat16."""
    return image.permute(0, 2, 3, 1).unflatten(2, (-1, 2)).unflatten(1, (-1, 2))


def pooled(image):
    return (0.25 * torch.add(*torch.add(*quads(image).unbind(2)).unbind(3))).permute(0, 3, 1, 2)


def plus_upsampled(skip, coarse):
    doubled = torch.stack([coarse.permute(0, 2, 3, 1)] * 2, 3)
    return torch.stack([row + doubled for row in quads(skip).unbind(2)], 2).flatten(3, 4).flatten(1, 2).permute(0, 3, 1, 2)


class Convolution(nn.Module):
    """Its weight is a matrix, with a row for each output: kernel rows, then kernel columns, then inputs."""

    def __init__(self, inputs, outputs, size, scale, gain=1.3):
        super().__init__()
        self.size, self.is_clamped = size, size > 1 and scale >= FIRST_CLAMPED_SCALE
        self.weight = nn.Parameter(gain * torch.randn(outputs, size * size * inputs) / (size * inputs**0.5))
        self.bias = nn.Parameter(torch.zeros(outputs))

    @property
    def kernel(self):
        return self.weight.unflatten(1, (self.size, self.size, -1))

    def forward(self, x):
        if self.is_clamped:
            x = F.pad(x, (1, 1, 1, 1), mode="replicate")
        return F.conv2d(x, self.kernel.permute(0, 3, 1, 2), self.bias, padding=0 if self.is_clamped else self.size // 2)


class Scale(nn.Module):
    def __init__(self, scale):
        super().__init__()
        width = WIDTHS[scale]
        self.down1 = Convolution((INPUT_CHANNELS, *WIDTHS)[scale], width, 3, scale)
        self.down2 = Convolution(width, width, 3 if scale else 1, scale)
        self.up1 = Convolution(width, width, 3, scale)
        if scale + 1 < len(WIDTHS):
            self.lift = Convolution(WIDTHS[scale + 1], width, 1, scale, 0.7)
            self.up2 = Convolution(width, width, 3, scale)
        self.head = Convolution(width, sum(OUTPUTS), 1, scale, 0.1)


class Denoiser(nn.Module):
    def __init__(self):
        super().__init__()
        self.scales = nn.ModuleList(Scale(scale) for scale in range(len(WIDTHS)))

    def predict(self, x):
        """The U-Net. Gives each scale's outputs, finest first."""
        skips = []
        for scale in self.scales:
            x = F.relu_(scale.down2(F.relu_(scale.down1(pooled(x) if skips else x))))
            skips.append(x)
        x = F.relu_(self.scales[-1].up1(x))
        outputs = [self.scales[-1].head(x)]
        for scale, skip in zip(self.scales[-2::-1], skips[-2::-1]):
            x = F.relu_(scale.up2(F.relu_(scale.up1(plus_upsampled(skip, scale.lift(x))))))
            outputs.insert(0, scale.head(x))
        return [output.to(torch.float32, memory_format=torch.contiguous_format).split(OUTPUTS, 1) for output in outputs]

    def forward(self, image, features):
        outputs = self.predict(features.contiguous(memory_format=torch.channels_last))
        offset, gain = outputs[0][3:]
        offset = ALBEDO_FLOOR + torch.exp(6 * squash(offset) - 3)
        modulation = (image[:, ALBEDO].clamp(0, 1) + offset) * torch.exp(2 * squash(gain / 2))
        return modulation * filter_pyramid(image[:, COLOR].clamp(min=0) / modulation, outputs, tap_priors(*image.shape[2:]))


@functools.cache
def tap_priors(height, width):
    """For each scale, constant logits: no weight outside the image, and bilinear weights for the coarser pixels."""
    priors = []
    for scale in range(len(WIDTHS)):
        inside = neighbours(torch.ones(1, 1, height >> scale, width >> scale))
        y, x = (torch.arange(length >> scale) % 2 for length in (height, width))
        bilinear = [torch.outer(1 + 2 * (y != dy), 1 + 2 * (x != dx)) for dy in (0, 1) for dx in (0, 1)]
        coarse = [inside[tap] * weight for tap, weight in zip(CORNERS, bilinear)]
        second = [weight * (CENTRE_WEIGHT if tap == 4 else 1) for tap, weight in enumerate(inside)]
        priors.append([torch.cat(weights, 1).log().clamp(min=-1e4) for weights in (inside + coarse, second)])
    return priors


class ApplyKernels(torch.autograd.Function):
    """Sums some of each pixel's neighbours with its own weights. Autograd would make an image for every tap."""

    @staticmethod
    def forward(context, image, weights, taps):
        context.save_for_backward(image, weights)
        context.taps, shifted, result = taps, neighbours(image), torch.zeros_like(image)
        for tap, weight in zip(taps, weights.split(1, 1)):
            result.addcmul_(weight, shifted[tap])
        return result

    @staticmethod
    def backward(context, gradient):
        image, weights = context.saved_tensors
        shifted, spread = neighbours(image), neighbours(torch.zeros_like(image))
        for tap, weight in zip(context.taps, weights.split(1, 1)):
            spread[tap].addcmul_(weight, gradient)
        return spread[4], torch.stack([(gradient * shifted[tap]).sum(1) for tap in context.taps], 1), None


def filter_pyramid(light, outputs, priors):
    """A softmax over each pixel's 3x3 neighbours and the four nearest pixels of the next scale's result, then one more."""
    first, second, pool = outputs[0][:3]
    first = torch.add(priors[0][0], first, alpha=2)
    if len(outputs) == 1:
        light = ApplyKernels.apply(light, torch.softmax(first[:, :9], 1), range(9))
    else:
        share = torch.exp(12 * squash(pool / 6))
        coarse = filter_pyramid(F.avg_pool2d(share * light, 2) / F.avg_pool2d(share, 2), outputs[1:], priors[1:])
        own, coarser = torch.softmax(first, 1).split((9, 4), 1)
        coarse = F.interpolate(coarse, scale_factor=2)
        light = ApplyKernels.apply(light, own, range(9)) + ApplyKernels.apply(coarse, coarser, CORNERS)
    before, after = second.split(4, 1)
    second = torch.add(priors[0][1], torch.cat([before, torch.zeros_like(pool), after], 1), alpha=2)
    return ApplyKernels.apply(light, torch.softmax(second, 1), range(9))
