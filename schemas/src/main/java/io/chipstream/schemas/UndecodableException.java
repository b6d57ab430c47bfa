package io.chipstream.schemas;

/** A value is not the record that it should be. The message says why. */
public final class UndecodableException extends Exception {
  public UndecodableException(String message) {
    // No stack trace: a flood of bad records must stay cheap.
    super(message, null, false, false);
  }
}
