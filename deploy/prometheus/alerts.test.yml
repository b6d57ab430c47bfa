# Run by deploy/check. In each case one job is ill and one is well.
rule_files:
  - alerts.yml

tests:
  - interval: 30s
    input_series:
      - series: flink_taskmanager_job_task_operator_chipstream_awaitedPartition{job_name="ill"}
        values: 2+0x20
      - series: flink_taskmanager_job_task_operator_chipstream_currentFrame{job_name="ill"}
        values: 700+0x20
      # A job that is faster than its input nearly always waits, and still moves on.
      - series: flink_taskmanager_job_task_operator_chipstream_awaitedPartition{job_name="well"}
        values: 0+0x20
      - series: flink_taskmanager_job_task_operator_chipstream_currentFrame{job_name="well"}
        values: 0+3000x20
      - series: flink_taskmanager_job_task_operator_chipstream_wallClockLagMs{job_name="ill"}
        values: 4000+0x20
      - series: flink_taskmanager_job_task_operator_chipstream_wallClockLagMs{job_name="well"}
        values: 3+0x8 5000 3+0x10
      - series: flink_taskmanager_job_task_operator_chipstream_reason_blocksRejected{job_name="ill", reason="late"}
        values: 0+1x20
      - series: flink_taskmanager_job_task_operator_chipstream_reason_blocksRejected{job_name="well", reason="late"}
        values: 9+0x20
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="Chipstream_ill"}
        values: 40+0x20
      - series: flink_jobmanager_job_numberOfCompletedCheckpoints{job_name="Chipstream_well"}
        values: 0+30x20
    alert_rule_test:
      - eval_time: 5m
        alertname: ChipstreamWaitsForPartition
        exp_alerts:
          - exp_labels: {job_name: ill}
            exp_annotations: {summary: ill needs a block or a heartbeat on partition 2}
      - eval_time: 5m
        alertname: ChipstreamBehindWallClock
        exp_alerts:
          - exp_labels: {job_name: ill}
            exp_annotations: {summary: ill is 4000 ms behind the wall clock}
      - eval_time: 5m
        alertname: ChipstreamRejectsBlocks
        exp_alerts:
          - exp_labels: {job_name: ill, reason: late}
            exp_annotations: {summary: ill rejects blocks as late}
      - eval_time: 5m
        alertname: ChipstreamCommitsNothing
        exp_alerts:
          - exp_labels: {job_name: Chipstream_ill}
            exp_annotations: {summary: "Chipstream_ill completes no checkpoint, so no output shows"}
