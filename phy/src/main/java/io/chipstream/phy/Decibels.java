package io.chipstream.phy;

/** Conversions from and to decibels, with the same bits on every machine. */
public final class Decibels {
  private Decibels() {}

  /** The power ratio of {@code db}, or the milliwatts of a level in dBm. */
  public static double toPower(double db) {
    return StrictMath.pow(10, db / 10);
  }

  /** The amplitude ratio of {@code db}. */
  public static double toAmplitude(double db) {
    return StrictMath.pow(10, db / 20);
  }

  public static double fromPower(double power) {
    return 10 * StrictMath.log10(power);
  }
}
