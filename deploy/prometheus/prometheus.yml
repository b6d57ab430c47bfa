global:
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - alerts.yml

scrape_configs:
  - job_name: flink
    # Compose's DNS gives one address for each replica, so new TaskManagers are found by themselves.
    dns_sd_configs:
      - names: [jobmanager, taskmanager]
        type: A
        port: 9249
        refresh_interval: 10s
