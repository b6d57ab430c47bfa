# Flink's settings, for the image and for the cluster tests. The job sets what its output depends on
# (aligned exactly-once checkpoints, their interval, object reuse) by itself.

# What Flink opens by reflection on Java 17.
env.java.opts.all: >-
  --add-exports=java.base/sun.net.util=ALL-UNNAMED
  --add-exports=java.rmi/sun.rmi.registry=ALL-UNNAMED
  --add-exports=java.security.jgss/sun.security.krb5=ALL-UNNAMED
  --add-opens=java.base/java.io=ALL-UNNAMED
  --add-opens=java.base/java.lang=ALL-UNNAMED
  --add-opens=java.base/java.lang.reflect=ALL-UNNAMED
  --add-opens=java.base/java.net=ALL-UNNAMED
  --add-opens=java.base/java.nio=ALL-UNNAMED
  --add-opens=java.base/java.text=ALL-UNNAMED
  --add-opens=java.base/java.time=ALL-UNNAMED
  --add-opens=java.base/java.util=ALL-UNNAMED
  --add-opens=java.base/java.util.concurrent=ALL-UNNAMED
  --add-opens=java.base/java.util.concurrent.atomic=ALL-UNNAMED
  --add-opens=java.base/java.util.concurrent.locks=ALL-UNNAMED
  --add-opens=java.base/sun.nio.ch=ALL-UNNAMED

# Turns the vector kernels on.
env.java.opts.taskmanager: --add-modules=jdk.incubator.vector

# A slot runs one receiver group, and keeps one core busy.
taskmanager.numberOfTaskSlots: 2
taskmanager.load-balance.mode: SLOTS
parallelism.default: 2

jobmanager.memory.process.size: 1200m
taskmanager.memory.process.size: 2g
# All state is on the heap, so the share that Flink keeps for RocksDB goes to the heap too.
taskmanager.memory.managed.size: 0m
state.backend.type: hashmap

execution.checkpointing.dir: file:///state/checkpoints
execution.checkpointing.savepoint-dir: file:///state/savepoints
execution.checkpointing.externalized-checkpoint-retention: RETAIN_ON_CANCELLATION

# Two heartbeats that cannot be delivered show that a TaskManager is gone.
heartbeat.interval: 1s
restart-strategy.type: exponential-delay
restart-strategy.exponential-delay.max-backoff: 15s

# A container's own interfaces. docker-compose.yml publishes ports on the host's loopback only.
jobmanager.bind-host: 0.0.0.0
taskmanager.bind-host: 0.0.0.0
rest.bind-address: 0.0.0.0
rest.address: jobmanager

metrics.reporter.prometheus.factory.class: org.apache.flink.metrics.prometheus.PrometheusReporterFactory
metrics.reporter.prometheus.port: 9249
