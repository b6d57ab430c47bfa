package io.chipstream.engine.clock;

import io.chipstream.engine.clock.Verdict.Invalid;
import io.chipstream.phy.PackedBits;
import io.chipstream.phy.coding.BlockFormat;
import io.chipstream.phy.coding.PagingPayload;
import io.chipstream.phy.coding.TtiBlock;
import io.chipstream.phy.transmit.TransmitterSetup;
import io.chipstream.scenario.BlockPort;
import io.chipstream.scenario.Scenario;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Checks a block against the scenario: everything that does not depend on when it came. */
public final class BlockValidator {
  /** With {@code clock: wall}, the frame that stands for the channel's next free TTI. */
  public static final long NEXT_FREE_TTI = -1;

  private static final int IDS_SHOWN = 8;
  private static final int QUOTED_CHARS = 60;

  private final Scenario scenario;
  private final boolean live;

  /**
   * Makes a validator.
   *
   * @param live whether {@link #NEXT_FREE_TTI} is allowed
   */
  public BlockValidator(Scenario scenario, boolean live) {
    this.live = live;
    this.scenario = scenario;
  }

  public Verdict check(Input.Offer value) {
    Optional<BlockPort> port = scenario.port(value.transmitter(), value.channel());
    return port.isPresent() ? check(value, port.get()) : unknown(value);
  }

  private Invalid unknown(Input.Offer value) {
    TransmitterSetup transmitter = scenario.transmitter(value.transmitter()).orElse(null);
    if (transmitter == null) {
      List<String> ids = scenario.transmitters().stream().map(TransmitterSetup::id).toList();
      return new Invalid(
          Reason.UNKNOWN_TRANSMITTER,
          "there is no transmitter %s; the scenario has %s"
              .formatted(quote(value.transmitter()), some(ids)));
    }
    List<String> meant =
        scenario.ports(value.transmitter(), value.channel()).stream()
            .map(port -> port.format().id())
            .toList();
    if (!meant.isEmpty()) {
      return new Invalid(
          Reason.UNKNOWN_CHANNEL,
          "%s of %s carries several transport channels; name one of %s"
              .formatted(quote(value.channel()), transmitter.id(), some(meant)));
    }
    List<String> ids =
        transmitter.channels().stream()
            .flatMap(channel -> channel.formats(transmitter.cell()).stream())
            .map(BlockFormat::id)
            .toList();
    return new Invalid(
        Reason.UNKNOWN_CHANNEL,
        "%s has no channel %s; it takes blocks for %s"
            .formatted(transmitter.id(), quote(value.channel()), some(ids)));
  }

  private Verdict check(Input.Offer value, BlockPort port) {
    BlockFormat format = port.format();
    if (!value.holds(format.blockBits())) {
      return invalid(Reason.WRONG_SIZE, port, sizeFault(value, format.blockBits()));
    }
    String frameFault = frameFault(value.frame(), port);
    if (frameFault != null) {
      return invalid(Reason.BAD_FRAME, port, frameFault);
    }
    byte[] bits = Arrays.copyOf(value.bits(), PackedBits.bytesFor(format.blockBits()));
    PackedBits.clearSpare(bits, format.blockBits());
    String indexFault = indexFault(value.index(), bits, port);
    if (indexFault == null
        && value.frame() != NEXT_FREE_TTI
        && !format.takes(value.frame(), value.index())) {
      indexFault =
          "sends an earlier block again in sub-frame %d of frame %d, and takes no new one"
              .formatted(value.index(), value.frame());
    }
    if (indexFault != null) {
      return invalid(Reason.BAD_INDEX, port, indexFault);
    }
    return new Verdict.Valid(port, value.frame(), new TtiBlock(value.index(), bits));
  }

  private static String sizeFault(Input.Offer value, int expected) {
    String takes = "takes blocks of " + expected + " bits";
    if (value.padded()) {
      return "%s (%d hex digits), not %d hex digits"
          .formatted(takes, (expected + 3) / 4, value.bitCount() / 4);
    }
    return value.bitCount() == expected
        ? "%s in %d bytes, not %d bytes"
            .formatted(takes, PackedBits.bytesFor(expected), value.bits().length)
        : takes + ", not " + value.bitCount();
  }

  private @Nullable String frameFault(long frame, BlockPort port) {
    if (frame == NEXT_FREE_TTI) {
      return live ? null : "takes frames from 0; frame -1 is for live input with clock: wall";
    }
    if (frame < 0) {
      return "takes frames from 0, not " + frame;
    }
    int tti = port.format().ttiFrames();
    if (!port.format().startsTti(frame)) {
      return "has TTIs that start at multiples of %d frames: frame %d lies in that of frame %d"
          .formatted(tti, frame, frame - frame % tti);
    }
    return port.channel().allocation().includes(frame)
        ? null
        : "is not allocated in frame " + frame;
  }

  private static @Nullable String indexFault(int index, byte[] bits, BlockPort port) {
    int most = port.format().maxBlocks();
    if (index < 0 || index >= most) {
      return "takes "
          + (most == 1 ? "only index 0" : "index 0 to " + (most - 1))
          + ", not "
          + index;
    }
    if (port.channel().payload() instanceof PagingPayload && PagingPayload.value(bits) >= most) {
      return "takes paging values 0 to " + (most - 1) + ", not " + PagingPayload.value(bits);
    }
    return null;
  }

  static Invalid invalid(Reason reason, BlockPort port, String fault) {
    return new Invalid(reason, port.transmitter().id() + "/" + port.format().id() + " " + fault);
  }

  /** An id that came from outside, short and on one line. */
  private static String quote(String id) {
    String shown =
        id.codePointCount(0, id.length()) > QUOTED_CHARS
            ? id.substring(0, id.offsetByCodePoints(0, QUOTED_CHARS)) + "..."
            : id;
    return '"' + shown.replaceAll("\\p{Cc}", "?") + '"';
  }

  private static String some(Collection<String> ids) {
    String shown = ids.stream().limit(IDS_SHOWN).collect(Collectors.joining(", "));
    if (ids.size() > IDS_SHOWN) {
      return shown + " and " + (ids.size() - IDS_SHOWN) + " more";
    }
    return ids.isEmpty() ? "none" : shown;
  }
}
