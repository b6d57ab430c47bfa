package io.chipstream.formats.blocks;

import java.nio.ByteBuffer;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The UDP datagram in a packet. Checksums are not checked: a capture taken on the sending host has
 * them before its network card fills them in.
 */
record Datagram(int sourcePort, int destinationPort, byte[] payload) {
  /** Hop-by-hop options, routing and destination options, which share one layout (RFC 8200, 4). */
  private static final Set<Integer> IPV6_EXTENSIONS = Set.of(0, 43, 60);

  private static final int IPV6_FRAGMENT = 44;
  private static final int UDP = 17;
  private static final int UDP_HEADER_BYTES = 8;
  private static final String FRAGMENT = "IP fragment";
  static final String MALFORMED = "malformed IP or UDP header";

  static Datagram in(Packet packet) throws PassedOver {
    ByteBuffer bytes = ByteBuffer.wrap(packet.bytes());
    try {
      LinkHeader link = LinkHeader.of(packet);
      PassedOver.unless(link.carriesIp(), "not IP");
      int udp = udpStart(bytes, link.length());
      int length = bytes.getChar(udp + 4);
      PassedOver.unless(length >= UDP_HEADER_BYTES, MALFORMED);
      byte[] payload = new byte[length - UDP_HEADER_BYTES];
      bytes.get(udp + UDP_HEADER_BYTES, payload);
      return new Datagram(bytes.getChar(udp), bytes.getChar(udp + 2), payload);
    } catch (IndexOutOfBoundsException pastTheEnd) {
      throw new PassedOver(packet.whole() ? MALFORMED : PassedOver.CUT_BY_SNAP_LENGTH);
    }
  }

  private static int udpStart(ByteBuffer bytes, int ip) throws PassedOver {
    return switch (Byte.toUnsignedInt(bytes.get(ip)) >>> 4) {
      case 4 -> afterIpv4(bytes, ip);
      case 6 -> afterIpv6(bytes, ip);
      default -> throw new PassedOver("not IP");
    };
  }

  private static int afterIpv4(ByteBuffer bytes, int ip) throws PassedOver {
    int headerBytes = 4 * (bytes.get(ip) & 0x0F);
    PassedOver.unless(headerBytes >= 20, MALFORMED);
    PassedOver.unless(bytes.get(ip + 9) == UDP, "not UDP");
    PassedOver.unless((bytes.getChar(ip + 6) & 0x3FFF) == 0, FRAGMENT);
    return ip + headerBytes;
  }

  private static int afterIpv6(ByteBuffer bytes, int ip) throws PassedOver {
    int next = Byte.toUnsignedInt(bytes.get(ip + 6));
    int at = ip + 40;
    while (IPV6_EXTENSIONS.contains(next)) {
      next = Byte.toUnsignedInt(bytes.get(at));
      at += 8 * (1 + Byte.toUnsignedInt(bytes.get(at + 1)));
    }
    PassedOver.unless(next != IPV6_FRAGMENT, FRAGMENT);
    PassedOver.unless(next == UDP, "not UDP");
    return at;
  }

  /** A UDP datagram from this host to itself, as raw IPv4. */
  static byte[] ipv4(int sourcePort, int destinationPort, byte[] payload) {
    int loopback = 0x7F000001;
    ByteBuffer packet = ByteBuffer.allocate(28 + payload.length);
    packet
        .putInt(0x45000000 | packet.capacity())
        .putInt(0)
        .putInt(0x40110000)
        .putInt(loopback)
        .putInt(loopback);
    int sum = IntStream.range(0, 10).map(word -> packet.getChar(2 * word)).sum();
    sum = (sum & 0xFFFF) + (sum >>> 16);
    packet.putChar(10, (char) ~(sum + (sum >>> 16)));
    return packet
        .putChar((char) sourcePort)
        .putChar((char) destinationPort)
        .putChar((char) (8 + payload.length))
        .putChar((char) 0)
        .put(payload)
        .array();
  }
}
