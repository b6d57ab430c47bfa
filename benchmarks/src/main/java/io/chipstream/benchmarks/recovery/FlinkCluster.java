package io.chipstream.benchmarks.recovery;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.testbed.local.Loopback;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A Flink cluster of separate JVMs on loopback. */
public final class FlinkCluster implements AutoCloseable {
  public static final Path JAR =
      FlinkInstallation.ROOT.resolve("jobs/target/chipstream-cluster.jar");

  private static final JsonMapper JSON = new JsonMapper();

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final FlinkInstallation flink;
  private final Starter starter;
  private final Map<String, Jvm> taskManagers = new TreeMap<>();
  private Jvm jobManager;
  private int started;

  /** Starts a JobManager that logs under that name. */
  interface Starter {
    Jvm start(String name) throws IOException;
  }

  /** Starts a session's JobManager. Each process writes a {@code .log} in Flink's folder. */
  public FlinkCluster(FlinkInstallation flink) throws IOException {
    this(flink, flink::jobManager);
  }

  FlinkCluster(FlinkInstallation flink, Starter starter) throws IOException {
    if (!Files.exists(JAR)) {
      throw new RunFailure(JAR + " is missing: `mvn package` builds it, unless -Dquick is given");
    }
    this.flink = flink;
    this.starter = starter;
    jobManager = starter.start("jobmanager");
    awaitJobManager();
  }

  private void awaitJobManager() {
    Await.until("the JobManager", () -> get("/overview").has("slots-total"));
  }

  /** Sends the JobManager SIGKILL, and starts another. */
  void restartJobManager() throws IOException {
    jobManager.close();
    jobManager = starter.start("jobmanager-" + ++started);
    awaitJobManager();
  }

  void awaitLogged(String text) {
    Await.until(
        "the JobManager to log '" + text + "'",
        () -> {
          jobManager.requireAlive();
          return jobManager.output().contains(text);
        });
  }

  /** Whether that job has finished. Fails if it has failed. */
  boolean finished(String job) {
    String state = get("/jobs/" + job + "/status").path("status").asText();
    if (state.equals("FAILED")) {
      throw new RunFailure("the job failed: " + get("/jobs/" + job + "/exceptions"));
    }
    return state.equals("FINISHED");
  }

  /** Whether the cluster's one job has finished. Fails if it has failed, or is not alone. */
  boolean onlyJobFinished() {
    return onlyJob().filter(this::finished).isPresent();
  }

  /** Stops the cluster's one job with a savepoint. */
  void stopOnlyJob() throws IOException {
    try (Jvm stop = client(List.of("stop", onlyJob().orElseThrow()))) {
      stop.awaitSuccess();
    }
  }

  private Optional<String> onlyJob() {
    List<String> jobs = get("/jobs").findValuesAsText("id");
    if (jobs.size() > 1) {
      throw new RunFailure("the cluster should have one job, and has " + jobs);
    }
    return jobs.stream().findFirst();
  }

  public Jvm addTaskManager(KernelChoice engine) throws IOException {
    String name = "taskmanager-" + ++started;
    Jvm taskManager = flink.taskManager(name, engine);
    taskManagers.put(name, taskManager);
    return taskManager;
  }

  /** Waits until the JobManager knows all that were added. */
  public void awaitTaskManagers() {
    Await.until(
        "the TaskManagers",
        () -> get("/overview").path("taskmanagers").asInt() == taskManagers.size());
  }

  public List<String> taskManagers() {
    return List.copyOf(taskManagers.keySet());
  }

  /** The TaskManagers that have a slot in use. */
  public List<String> busyTaskManagers() {
    return taskManagers().stream()
        .filter(name -> !get("/taskmanagers/" + name).path("allocatedSlots").isEmpty())
        .toList();
  }

  /** One that has a slot in use, once there is any. */
  String awaitBusyTaskManager() {
    List<String> busy = new ArrayList<>();
    Await.until("a TaskManager at work", () -> busy.addAll(busyTaskManagers()));
    return busy.get(0);
  }

  /** Sends it SIGKILL. */
  public void kill(String taskManager) {
    requireNonNull(taskManagers.remove(taskManager)).close();
  }

  /** Starts {@code bin/flink} with these arguments. */
  public Jvm client(List<String> arguments) throws IOException {
    return flink.client("client-" + ++started, arguments);
  }

  /** What the REST API has at {@code path}; a missing node while it does not answer. */
  public JsonNode get(String path) {
    jobManager.requireAlive();
    taskManagers.values().forEach(Jvm::requireAlive);
    URI uri = URI.create("http://" + Loopback.HOST + ":" + flink.restPort() + path);
    try {
      HttpRequest request = HttpRequest.newBuilder(uri).timeout(Await.LIMIT).build();
      return JSON.readTree(http.send(request, HttpResponse.BodyHandlers.ofString()).body());
    } catch (IOException e) {
      return MissingNode.getInstance();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailure("interrupted", e);
    }
  }

  @Override
  public void close() {
    taskManagers.values().forEach(Jvm::close);
    jobManager.close();
  }
}
