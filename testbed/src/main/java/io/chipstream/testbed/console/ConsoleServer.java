package io.chipstream.testbed.console;

import static java.net.HttpURLConnection.HTTP_BAD_REQUEST;
import static java.net.HttpURLConnection.HTTP_FORBIDDEN;
import static java.net.HttpURLConnection.HTTP_NOT_FOUND;
import static java.net.HttpURLConnection.HTTP_OK;
import static java.net.HttpURLConnection.HTTP_UNAVAILABLE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.chipstream.formats.folder.JsonLines;
import io.chipstream.input.BadInputException;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.phy.propagation.Workers;
import io.chipstream.scenario.EventText;
import io.chipstream.testbed.Console;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** Serves the page that shows and steers a run. A browser only ever asks; nothing waits for one. */
public final class ConsoleServer implements AutoCloseable {
  private static final int THREADS = 16;
  private static final int MOST_PORT = 65_535;

  /** How long the end of a run waits for a page that has just been asking to ask once more. */
  private static final Duration FAREWELL = Duration.ofMillis(1500);

  private static final Map<String, String> TYPES =
      Map.of("html", "text/html", "css", "text/css", "js", "text/javascript");
  private static final Pattern FILE = Pattern.compile("/([a-z]+\\.(html|css|js))");

  static {
    // Without a limit in seconds, a client that stalls keeps its thread for ever.
    System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "10");
    System.getProperties().putIfAbsent("sun.net.httpserver.maxRspTime", "60");
  }

  private final HttpServer server;
  private final ExecutorService threads =
      Executors.newFixedThreadPool(THREADS, Workers.daemons("console"));
  private final Access access;
  private final CountDownLatch toldOfEnd = new CountDownLatch(1);
  private final AtomicBoolean closed = new AtomicBoolean();
  private @Nullable RunWatcher watcher;

  private ConsoleServer(InetSocketAddress address) throws IOException {
    server = HttpServer.create(address, 0);
    access = new Access(address);
  }

  /** Checks the options that say where to listen. Port 0 stands for any free one. */
  public static InetSocketAddress address(String host, int port) {
    if (port < 0 || port > MOST_PORT) {
      throw new BadInputException(
          "the console's port %d: expected 0 to %d".formatted(port, MOST_PORT));
    }
    try {
      return new InetSocketAddress(InetAddress.getByName(host), port);
    } catch (UnknownHostException e) {
      throw new BadInputException(
          "the console's address " + host + ": expected one of this machine's, as in 127.0.0.1", e);
    }
  }

  /** Takes the port. Requests wait until {@link #show}. */
  public static ConsoleServer bind(InetSocketAddress address) {
    try {
      return new ConsoleServer(address);
    } catch (IOException e) {
      throw new RunFailure(
          "the console cannot listen on %s:%d: %s"
              .formatted(address.getHostString(), address.getPort(), e.getMessage()),
          e);
    }
  }

  /** Starts to follow a run, which need not have started, and prints the page's address. */
  public void show(KafkaEndpoint endpoint, String runId, Console console) {
    RunWatcher started = RunWatcher.start(endpoint, runId);
    watcher = started;
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            answer(exchange, started);
          }
        });
    server.start();
    console.println("The console is at " + access.page(server.getAddress().getPort()));
  }

  private void answer(HttpExchange exchange, RunWatcher run) throws IOException {
    String path = Objects.toString(exchange.getRequestURI().getPath(), "");
    String call = exchange.getRequestMethod() + " " + path;
    Map<String, String> query = query(exchange);
    if (!access.isOwn(exchange)) {
      refuse(exchange, HTTP_FORBIDDEN, "the Host or the Origin is not the console's");
    } else if (!call.equals("GET /state") && !call.equals("POST /change")) {
      sendFile(exchange, path.equals("/") ? "/console.html" : path);
    } else if (!access.isToken(query.getOrDefault("token", ""))) {
      refuse(
          exchange,
          HTTP_FORBIDDEN,
          "the token is wrong; open the whole address that the command printed");
    } else if (path.equals("/state")) {
      boolean ended = run.ended();
      send(exchange, HTTP_OK, run.state(query.getOrDefault("receiver", "")));
      if (ended) {
        toldOfEnd.countDown();
      }
    } else {
      change(exchange, run);
    }
  }

  private static Map<String, String> query(HttpExchange exchange) {
    Map<String, String> values = new HashMap<>();
    for (String pair :
        Objects.toString(exchange.getRequestURI().getRawQuery(), "").split("&", -1)) {
      String[] parts = pair.split("=", 2);
      values.put(parts[0], parts.length < 2 ? "" : URLDecoder.decode(parts[1], UTF_8));
    }
    return values;
  }

  private static void change(HttpExchange exchange, RunWatcher run) throws IOException {
    String event =
        new String(exchange.getRequestBody().readNBytes(EventText.MOST_BYTES + 1), UTF_8);
    try {
      send(exchange, HTTP_OK, JsonLines.object(run.change(EventText.toJson(event))));
    } catch (BadInputException e) {
      refuse(exchange, HTTP_BAD_REQUEST, "" + e.getMessage());
    } catch (RunFailure | KafkaException e) {
      refuse(exchange, HTTP_UNAVAILABLE, "" + e.getMessage());
    }
  }

  private static void sendFile(HttpExchange exchange, String path) throws IOException {
    Matcher name = FILE.matcher(path);
    boolean asked = exchange.getRequestMethod().equals("GET") && name.matches();
    try (InputStream file = asked ? ConsoleServer.class.getResourceAsStream(name.group(1)) : null) {
      if (file == null) {
        refuse(exchange, HTTP_NOT_FOUND, "there is no such page");
      } else {
        send(exchange, HTTP_OK, requireNonNull(TYPES.get(name.group(2))), file.readAllBytes());
      }
    }
  }

  private static void refuse(HttpExchange exchange, int status, String reason) throws IOException {
    send(exchange, status, JsonNodeFactory.instance.objectNode().put("reason", reason));
  }

  private static void send(HttpExchange exchange, int status, JsonNode json) throws IOException {
    send(exchange, status, "application/json", json.toString().getBytes(UTF_8));
  }

  private static void send(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    Map.of(
            "Content-Type", type + "; charset=utf-8",
            "Content-Security-Policy",
                "default-src 'self'; img-src data:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'",
            "X-Content-Type-Options", "nosniff",
            "Referrer-Policy", "same-origin",
            "Cache-Control", "no-store")
        .forEach(exchange.getResponseHeaders()::set);
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(status, head ? -1 : body.length);
    if (!head) {
      exchange.getResponseBody().write(body);
      exchange.getResponseBody().flush();
    }
  }

  /** If the run has ended and a page is open, that first gets the news. */
  @Override
  public void close() {
    if (closed.getAndSet(true)) {
      return;
    }
    try {
      if (watcher != null
          && watcher.isWatched()
          && toldOfEnd.await(FAREWELL.toMillis(), TimeUnit.MILLISECONDS)) {
        // Other pages ask at their own moments.
        Thread.sleep(FAREWELL.toMillis() / 2);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (watcher == null) {
      // A server that has never started does not let go of its port.
      server.start();
    }
    server.stop(0);
    threads.shutdownNow();
    if (watcher != null) {
      watcher.close();
    }
  }
}
