package io.chipstream.operators;

import io.chipstream.schemas.avro.ChipFrame;

/** A record of a run that began when a key's hash chose its partition, and so must keep to that. */
public final class HashedChips extends ChipFrame {
  private static final long serialVersionUID = 1;

  public HashedChips(ChipFrame chips) {
    chips.getSchema().getFields().forEach(field -> put(field.pos(), chips.get(field.pos())));
  }
}
