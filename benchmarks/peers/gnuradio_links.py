"""Prints the million link-chips a second that GNU Radio carries on the links of `mix`.

Usage: gnuradio_links.py fir|fading

The sources repeat stored chips and the sinks drop the sums, so GNU Radio makes no
chips, adds no noise and sends nothing to Kafka.
"""

import importlib
import random
import sys
import time
from typing import Any

CELLS = 19
RECEIVERS = 16
POWERS_DB = [0, -3, -6, -9]
DOPPLER_PER_CHIP = 222 / 3.84e6
CHIPS = {"fir": 2_000_000, "fading": 20_000}

# Four times the default, which is faster: each of 355 threads does more when it wakes.
BUFFER_SAMPLES = 32_768

# GNU Radio has no type stubs.
blocks = importlib.import_module("gnuradio.blocks")
channels = importlib.import_module("gnuradio.channels")
filters = importlib.import_module("gnuradio.filter")
gr = importlib.import_module("gnuradio.gr")


def link(kind: str, seed: int) -> Any:
    gains = [10 ** (db / 20) for db in POWERS_DB]
    if kind == "fir":
        return filters.fir_filter_ccc(1, [gain * (0.6 + 0.8j) for gain in gains])
    sinusoids, delays, taps = 8, [0.0, 1.0, 2.0, 3.0], 4
    return channels.selective_fading_model(
        sinusoids, DOPPLER_PER_CHIP, False, 0.0, seed, delays, gains, taps
    )


def buffered(block: Any) -> Any:
    block.set_min_output_buffer(BUFFER_SAMPLES)
    return block


def main(kind: str) -> None:
    gr.logging().set_default_level(gr.log_levels.warn)
    chips = [random.choice([1, 1j, -1, -1j]) for _ in range(38_400)]
    cells = [buffered(blocks.vector_source_c(chips, True)) for _ in range(CELLS)]
    graph = gr.top_block()
    for receiver in range(RECEIVERS):
        total = buffered(blocks.add_cc())
        for port, cell in enumerate(cells):
            path = buffered(link(kind, receiver * CELLS + port))
            graph.connect(cell, path, (total, port))
        size = gr.sizeof_gr_complex
        graph.connect(total, blocks.head(size, CHIPS[kind]), blocks.null_sink(size))
    start = time.perf_counter()
    graph.run()
    print(CELLS * RECEIVERS * CHIPS[kind] / (time.perf_counter() - start) / 1e6)


if __name__ == "__main__":
    main(sys.argv[1])
