package io.chipstream.tests.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.chipstream.engine.clock.InputOrder;
import io.chipstream.jobs.kafka.InputNote;
import io.chipstream.jobs.kafka.KafkaAdmin;
import io.chipstream.jobs.kafka.KafkaEndpoint;
import io.chipstream.jobs.kafka.RunLog;
import io.chipstream.jobs.kafka.Topic;
import io.chipstream.schemas.Encoding;
import io.chipstream.schemas.Wire;
import io.chipstream.schemas.avro.EventResult;
import io.chipstream.schemas.avro.RunEvent;
import io.chipstream.testbed.control.ControlClient;
import io.chipstream.tests.TestBroker;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The sinks commit side by side, so a run's end can show before its last answer. */
class ControlClientIT {
  private final KafkaEndpoint kafka = TestBroker.fresh();

  private void announce(String state) {
    byte[] event =
        Wire.of(RunEvent.class)
            .encode(new RunEvent("one", state, "", 0L, null, null), Encoding.SINGLE_OBJECT);
    ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(kafka.topic(Topic.RUNS), event);
    InputNote note = new InputNote(InputOrder.SORTED, true, new long[1], new long[1], new long[2]);
    record.headers().add(InputNote.HEADER, note.text().getBytes(UTF_8));
    try (KafkaProducer<byte[], byte[]> producer = kafka.newProducer()) {
      var unused = producer.send(record);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void anAnswerIsAwaitedUntilItsTransactionEnds(boolean commits) throws Exception {
    EventResult answer = new EventResult("one", 0L, "{}", 5L, null);
    try (KafkaAdmin admin = KafkaAdmin.connect(kafka)) {
      admin.createMissing(Map.of(Topic.RUNS, 1, Topic.CONTROL, 1, Topic.EVENTS, 1));
    }
    announce("started");
    try (RunLog log = RunLog.open(kafka, "one");
        ControlClient client = new ControlClient(log);
        KafkaProducer<byte[], byte[]> sink =
            TestBroker.leftOpen(
                kafka,
                "sink",
                Topic.EVENTS,
                Wire.of(EventResult.class).encode(answer, Encoding.SINGLE_OBJECT))) {
      announce("finished");
      CompletableFuture<EventResult> sent =
          CompletableFuture.supplyAsync(
              () -> client.send("{}", Duration.ofMinutes(1), () -> false));
      assertThatThrownBy(() -> sent.get(3, TimeUnit.SECONDS)).isInstanceOf(TimeoutException.class);
      if (commits) {
        sink.commitTransaction();
        assertThat(sent.get()).isEqualTo(answer);
      } else {
        sink.abortTransaction();
        assertThatThrownBy(sent::get).hasMessageContaining("run one has ended");
      }
    }
  }
}
