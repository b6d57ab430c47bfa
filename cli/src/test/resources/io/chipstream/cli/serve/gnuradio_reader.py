"""Saves what one of GNU Radio's own ZMQ sources receives.

Usage: gnuradio_reader.py pull|req ADDRESS SAMPLES SAMPLES_PER_SECOND FILE
"""
import sys

from gnuradio import blocks, gr, zeromq  # type: ignore


def main(kind: str, address: str, samples: str, rate: str, file: str) -> None:
    size = gr.sizeof_gr_complex
    source = zeromq.pull_source if kind == "pull" else zeromq.req_source
    graph = gr.top_block()
    graph.connect(
        # With room for only two messages here, a slow reader holds the sender up.
        source(size, 1, address, 100, False, 2),
        blocks.throttle(size, float(rate)),
        blocks.head(size, int(samples)),
        blocks.file_sink(size, file),
    )
    graph.run()


if __name__ == "__main__":
    main(*sys.argv[1:])
