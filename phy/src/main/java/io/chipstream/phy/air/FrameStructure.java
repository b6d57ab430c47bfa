package io.chipstream.phy.air;

/** How a frame of 10 ms is cut into slots (TS 25.221). */
public enum FrameStructure {
  /** 1.28 Mcps: two sub-frames of seven slots, with DwPTS and UpPTS after slot 0. */
  LOW_RATE(12_800, 2, 7, 864, 352),
  /** 3.84 Mcps. */
  SLOTS_15(38_400, 1, 15, 2560, 0),
  /** 4.096 Mcps (recalled). */
  SLOTS_16(40_960, 1, 16, 2560, 0);

  public static final int FRAMES_PER_SECOND = 100;

  /** Where the SYNC-DL starts in a low-rate sub-frame. */
  public static final int SYNC_DL_CHIP = 896;

  /** Where a SYNC-UL starts in a low-rate sub-frame. */
  public static final int SYNC_UL_CHIP = 1056;

  private final int chips;
  private final int subframes;
  private final int slots;
  private final int slotChips;
  private final int pilotChips;

  FrameStructure(int chips, int subframes, int slots, int slotChips, int pilotChips) {
    this.chips = chips;
    this.subframes = subframes;
    this.slots = slots;
    this.slotChips = slotChips;
    this.pilotChips = pilotChips;
  }

  /** Chips in a frame. */
  public int chips() {
    return chips;
  }

  public int chipRateHz() {
    return chips * FRAMES_PER_SECOND;
  }

  /** Sub-frames in a frame; 1 where the frame has none. */
  public int subframes() {
    return subframes;
  }

  public int subframeChips() {
    return chips / subframes;
  }

  /** Slots in a sub-frame. */
  public int slots() {
    return slots;
  }

  public int slotChips() {
    return slotChips;
  }

  public boolean isLowRate() {
    return this == LOW_RATE;
  }

  /** The chip of the frame at which a slot starts. */
  public int slotStart(int subframe, int slot) {
    return subframe * subframeChips() + slot * slotChips + (slot > 0 ? pilotChips : 0);
  }

  /** The burst of the beacon, and of any channel that names no other. */
  public BurstType defaultBurstType() {
    return isLowRate() ? BurstType.LOW_RATE : BurstType.TYPE_1;
  }
}
