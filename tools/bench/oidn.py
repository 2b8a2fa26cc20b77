"""Runs Open Image Denoise on PFM files, and prints the seconds that it took: COLOR ALBEDO NORMAL OUTPUT"""

import sys
import time

import numpy as np
import pyoidn


def read(file):
    with open(file, "rb") as stream:
        header = [stream.readline() for _ in range(3)]
        width, height = map(int, header[1].split())
        return b"".join(header), np.frombuffer(stream.read(), "<f4").reshape(height, width, 3)


(header, color), (_, albedo), (_, normal) = map(read, sys.argv[1:4])
start = time.perf_counter()
result = pyoidn.denoise(color, albedo=albedo.clip(0, 1), normal=normal.clip(-1, 1), hdr=True, quality="high")
print(time.perf_counter() - start)
with open(sys.argv[4], "wb") as stream:
    stream.write(header + result.astype("<f4").tobytes())
