package io.chipstream.phy.air;

/** The lengths in chips of a burst's fields (TS 25.221; types 1 to 3 are recalled). */
public enum BurstType {
  LOW_RATE(352, 144, 352, 128),
  TYPE_1(976, 512, 976, 456),
  TYPE_2(1104, 256, 1104, 192),
  /** Uplink only. */
  TYPE_3(976, 512, 880, 456);

  private final int firstField;
  private final int midamble;
  private final int secondField;
  private final int basicMidamble;

  BurstType(int firstField, int midamble, int secondField, int basicMidamble) {
    this.firstField = firstField;
    this.midamble = midamble;
    this.secondField = secondField;
    this.basicMidamble = basicMidamble;
  }

  /** Chips in data field 0 or 1. */
  public int fieldChips(int field) {
    return field == 0 ? firstField : secondField;
  }

  /** The chip of the slot at which data field 0 or 1 starts. */
  public int fieldStart(int field) {
    return field == 0 ? 0 : firstField + midamble;
  }

  public int midambleStart() {
    return firstField;
  }

  public int midambleChips() {
    return midamble;
  }

  /** P, the period of the basic midamble. */
  public int basicMidambleChips() {
    return basicMidamble;
  }

  /** QPSK's bits in data field 0 or 1 of one code. */
  public int fieldBits(int field, int spreadingFactor) {
    return 2 * fieldChips(field) / spreadingFactor;
  }

  /** QPSK's bits in both data fields of one code. */
  public int bits(int spreadingFactor) {
    return fieldBits(0, spreadingFactor) + fieldBits(1, spreadingFactor);
  }
}
