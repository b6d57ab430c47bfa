package io.chipstream.testbed.control;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.chipstream.input.BadInputException;
import io.chipstream.jobs.kafka.HiddenRecords;
import io.chipstream.jobs.kafka.RunFailure;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.EventResult;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/** Sends events to a run, and waits for their answers. One thread at a time uses it. */
public final class ControlClient implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(20);

  private final RunLog log;
  private final String runId;
  private final KafkaProducer<byte[], byte[]> producer;
  private final KafkaConsumer<byte[], byte[]> answers;
  private final Wire<EventResult> wire = Wire.of(EventResult.class);

  /** Refuses a run that takes no events. It must have started. */
  public ControlClient(RunLog log) {
    this.log = log;
    runId = log.started().orElseThrow().getRunId();
    if (log.finished().isPresent()) {
      throw new BadInputException("run " + runId + " has ended");
    }
    if (!log.controlled()) {
      throw new BadInputException(
          "run " + runId + " takes no events: it was started without --control");
    }
    List<TopicPartition> partitions = log.admin().partitions(Topic.EVENTS);
    producer = log.endpoint().newProducer();
    answers = log.endpoint().newConsumer();
    answers.assign(partitions);
  }

  /**
   * Publishes an event's JSON, and returns its answer.
   *
   * @throws BadInputException if the run ends without taking it
   * @throws RunFailure if no answer comes in time
   */
  public EventResult send(String json, Duration patience, BooleanSupplier giveUp) {
    answers.endOffsets(answers.assignment()).forEach(answers::seek);
    long offset = publish(json);
    long deadline = System.nanoTime() + patience.toNanos();
    Predicate<EventResult> isAnswer =
        result -> result.getOffset() == offset && result.getRunId().equals(runId);
    while (System.nanoTime() - deadline < 0 && !giveUp.getAsBoolean()) {
      for (ConsumerRecord<byte[], byte[]> record : answers.poll(POLL)) {
        Optional<EventResult> answer = wire.tryDecode(record.value()).filter(isAnswer);
        if (answer.isPresent()) {
          return answer.get();
        }
      }
      log.poll();
      if (log.finished().isPresent() && !isToCome(isAnswer)) {
        throw new BadInputException("run " + runId + " has ended");
      }
    }
    throw new RunFailure(
        "run %s has not answered. The event stays at offset %d of %s, and the run may yet take it"
            .formatted(runId, offset, log.endpoint().topic(Topic.CONTROL)));
  }

  /** The last answers are written before the run's end shows, but may commit after it. */
  private boolean isToCome(Predicate<EventResult> isAnswer) {
    HiddenRecords hidden =
        new HiddenRecords(
            log.endpoint(), record -> wire.tryDecode(record.value()).filter(isAnswer).isPresent());
    return answers.assignment().stream()
        .anyMatch(
            partition -> hidden.anyIn(partition, answers.position(partition), Long.MAX_VALUE));
  }

  /** The header keeps a later run from taking an event that this one never read. */
  private long publish(String json) {
    ProducerRecord<byte[], byte[]> record =
        new ProducerRecord<>(log.endpoint().topic(Topic.CONTROL), 0, null, json.getBytes(UTF_8));
    record.headers().add(Topic.RUN_HEADER, runId.getBytes(UTF_8));
    try {
      Future<RecordMetadata> sent = producer.send(record);
      producer.flush();
      return sent.get().offset();
    } catch (ExecutionException e) {
      throw new RunFailure(
          "cannot write to " + record.topic() + ": " + requireNonNull(e.getCause()).getMessage(),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailure("stopped while the event was being sent", e);
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
    answers.close(CloseOptions.timeout(Duration.ZERO));
  }
}
