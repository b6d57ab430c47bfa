package io.chipstream.cli.local;

import io.chipstream.jobs.RunFailure;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** The one address on which local services listen. */
public final class Loopback {
  public static final String HOST = "127.0.0.1";

  private Loopback() {}

  /** A port on which nothing listens now. */
  public static int freePort() {
    try {
      return probe(0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Fails unless {@code port} can be bound. */
  static void requireFree(int port) {
    try {
      probe(port);
    } catch (IOException e) {
      throw new RunFailure("cannot listen on " + HOST + ":" + port + ": " + e.getMessage(), e);
    }
  }

  private static int probe(int port) throws IOException {
    try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getAllByName(HOST)[0])) {
      return socket.getLocalPort();
    }
  }
}
