package io.chipstream.engine.shard;

/**
 * What a run learns of a decoded channel, besides its counts.
 *
 * @param transmissions the sub-frames that the blocks of a high-speed channel needed; else 0
 */
public record Measures(SymbolFit symbols, ErrorBatches errors, long transmissions) {
  public static final Measures NONE = new Measures(SymbolFit.NONE, ErrorBatches.NONE, 0);

  Measures plus(Measures more) {
    return new Measures(
        symbols.plus(more.symbols), errors.plus(more.errors), transmissions + more.transmissions);
  }
}
