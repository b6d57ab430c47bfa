#!/usr/bin/env python3
"""Prints what the output topics hold: cells found, decoded text and sample power.

Usage: consumer.py HOST:PORT [TOPIC_PREFIX]
"""
import array
import io
import math
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import avro.io  # type: ignore
import avro.schema  # type: ignore
from confluent_kafka import OFFSET_BEGINNING, Consumer  # type: ignore
from confluent_kafka import KafkaError, TopicPartition

# `chipstream schema NAME` prints the same files.
SCHEMAS = Path(__file__).resolve().parents[2] / "schemas"


def records(broker: str, topic: str, schema_name: str) -> Iterator[Any]:
    """The committed records of a topic, from its start to its present end."""
    schema = avro.schema.parse(min(SCHEMAS.rglob(f"{schema_name}.avsc")).read_text())
    consumer = Consumer(
        {
            "bootstrap.servers": broker,
            "group.id": "chipstream-example",
            "enable.auto.commit": False,
            "enable.partition.eof": True,
            # Otherwise a restart of the job would show some records twice.
            "isolation.level": "read_committed",
        }
    )
    unread = set(consumer.list_topics(topic, timeout=15).topics[topic].partitions)
    consumer.assign([TopicPartition(topic, p, OFFSET_BEGINNING) for p in unread])
    while unread:
        message = consumer.poll()
        if not message.error():
            value = message.value()
            # Single-object encoding puts a marker and a fingerprint first.
            body = value[10:] if value.startswith(b"\xc3\x01") else value
            decoder = avro.io.BinaryDecoder(io.BytesIO(body))
            yield avro.io.DatumReader(schema).read(decoder)
        elif message.error().code() == KafkaError._PARTITION_EOF:
            unread.discard(message.partition())
        else:
            sys.exit(str(message.error()))
    consumer.close()


def main(broker: str, prefix: str = "chipstream") -> None:
    for result in records(broker, f"{prefix}.cell-search", "CellSearchResult"):
        cells = [cell["cell_parameter"] for cell in result["cells"]]
        print(f"{result['receiver']} frame {result['first_frame']}: cells {cells}")

    blocks = records(broker, f"{prefix}.decoded", "DecodedBlock")
    data = b"".join(block["bits"] for block in blocks if block["crc_ok"])
    print("decoded:", data.replace(b"\0", b"").decode(errors="replace"))

    for chips in records(broker, f"{prefix}.chips", "ChipFrame"):
        if chips["format"] == "cf32" and chips["frame"] == 0:
            parts = array.array("f", chips["samples"])
            milliwatts = 2 * sum(x * x for x in parts) / len(parts)
            level = 10 * math.log10(milliwatts) if milliwatts else -math.inf
            print(f"{chips['receiver']} frame 0: {level:.1f} dBm")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
