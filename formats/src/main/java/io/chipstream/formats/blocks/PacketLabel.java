package io.chipstream.formats.blocks;

import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.MurmurHash3;

/**
 * What tells a packet of a {@code payload} capture among decoded blocks. No length crosses the air,
 * so only this can say where it ends, and whether it came back whole.
 */
record PacketLabel(int linkType, int bytes, long hash) {
  private static final Pattern TEXT =
      Pattern.compile("1 (\\d{1,5}) ([1-9]\\d{0,6}) (\\p{XDigit}{16})");

  static PacketLabel of(int linkType, byte[] packet) {
    return new PacketLabel(linkType, packet.length, hash(packet));
  }

  static long hash(byte[] bytes) {
    return MurmurHash3.hash128x64(bytes)[0];
  }

  /** Empty if it is of another version. */
  static Optional<PacketLabel> parse(String text) {
    Matcher parts = TEXT.matcher(text);
    return parts.matches()
        ? Optional.of(
            new PacketLabel(
                Integer.parseInt(parts.group(1)),
                Integer.parseInt(parts.group(2)),
                HexFormat.fromHexDigitsToLong(parts.group(3))))
        : Optional.empty();
  }

  String text() {
    return "1 " + linkType + " " + bytes + " " + HexFormat.of().toHexDigits(hash);
  }
}
