#!/usr/bin/env python3
"""Sends a message as transport blocks on north/text of message.yaml.

Usage: producer.py HOST:PORT MESSAGE [TOPIC_PREFIX]
"""
import io
import sys
from pathlib import Path
from typing import Any

import avro.io  # type: ignore
import avro.schema  # type: ignore
from confluent_kafka import Producer  # type: ignore

# `chipstream schema TransportBlock` prints the same file.
SCHEMAS = Path(__file__).resolve().parents[2] / "schemas"
SCHEMA = avro.schema.parse(min(SCHEMAS.rglob("TransportBlock.avsc")).read_text())
BLOCK_BYTES = 16
TTI_FRAMES = 2


def encode(transmitter: str, channel: str, frame: int, bits: bytes) -> bytes:
    """A TransportBlock in plain Avro binary."""
    block = {
        "transmitter": transmitter,
        "channel": channel,
        "frame": frame,
        "index": 0,
        "bit_count": 8 * len(bits),
        "bits": bits,
    }
    out = io.BytesIO()
    avro.io.DatumWriter(SCHEMA).write(block, avro.io.BinaryEncoder(out))
    return out.getvalue()


def check(error: Any, _record: Any) -> None:
    if error:
        sys.exit(f"Kafka refused a block: {error}")


def main(broker: str, message: str, prefix: str = "chipstream") -> None:
    topic = f"{prefix}.blocks"
    producer = Producer(
        {"bootstrap.servers": broker, "enable.idempotence": True, "on_delivery": check}
    )
    data = message.encode()
    frame = 0
    for start in range(0, len(data), BLOCK_BYTES):
        bits = data[start:][:BLOCK_BYTES].ljust(BLOCK_BYTES, b"\0")
        producer.produce(topic, encode("north", "text", frame, bits), key="north")
        frame += TTI_FRAMES
    producer.flush(15)

    # A block with no channel is a heartbeat: nothing more comes before its frame.
    # Without it, a job that follows the topic would wait for more.
    for partition in producer.list_topics(topic, timeout=15).topics[topic].partitions:
        producer.produce(topic, encode("", "", frame + 40, b""), partition=partition)
    if producer.flush(15):
        sys.exit(f"{broker} did not take the blocks")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
