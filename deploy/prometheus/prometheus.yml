global:
  scrape_interval: 15s
  evaluation_interval: 15s
  external_labels:
    warrantywatch_url: http://127.0.0.1:8000  # Where the rules link to the runbook.

rule_files: [rules.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  - job_name: warrantywatch  # The rules and the service dashboard select on this name.
    static_configs:
      - targets: ["warrantywatch:8000"]
