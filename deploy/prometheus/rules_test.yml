# Each rule fires on its trouble, once for all replicas, and stays quiet on the harmless case beside it.
rule_files: [rules.yml]

tests:
  - name: a replica is down for longer than a restart takes
    interval: 1m
    external_labels: {warrantywatch_url: "https://warranty.example"}
    input_series:
      - {series: 'up{job="warrantywatch", instance="a"}', values: 1 0x20}
      - {series: 'up{job="warrantywatch", instance="restarted"}', values: 1 1 0 0 1x20}
    alert_rule_test:
      - {alertname: WarrantywatchDown, eval_time: 2m}
      - alertname: WarrantywatchDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, job: warrantywatch, instance: a}
            exp_annotations:
              summary: warrantywatch does not answer at a.
              description: >-
                Read its last log lines; a bad setting or a missing key stops it at start.
                The service serves the runbook; its source is service/warrantywatch/web/runbook.md.
              runbook_url: https://warranty.example/runbook#WarrantywatchDown

  - name: there is no replica at all
    interval: 1m
    promql_expr_test:
      - expr: ALERTS
        eval_time: 3m
        exp_samples:
          - {value: 1, labels: 'ALERTS{alertname="WarrantywatchDown", alertstate="firing", job="warrantywatch", severity="critical"}'}

  - name: the database and the brokers are out of reach
    interval: 1m
    input_series:
      - {series: 'warranty_database_up{job="warrantywatch", instance="a"}', values: 0x20}
      - {series: 'warranty_database_up{job="warrantywatch", instance="b"}', values: 1x20}
      - {series: 'warranty_consumer_connected{job="warrantywatch", instance="a"}', values: 1x3 0x20}
      - {series: 'warranty_consumer_connected{job="warrantywatch", instance="b"}', values: 0x20}
    alert_rule_test:
      - alertname: WarrantywatchDatabaseDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, job: warrantywatch, instance: a}
            exp_annotations:
              summary: a cannot read the database.
              runbook_url: http://127.0.0.1:8000/runbook#WarrantywatchDatabaseDown
      - alertname: WarrantywatchKafkaUnreachable
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: critical, job: warrantywatch, instance: b}
            exp_annotations:
              summary: b cannot reach Kafka.
              runbook_url: http://127.0.0.1:8000/runbook#WarrantywatchKafkaUnreachable

  - name: lag that lasts, beside a burst that is worked off
    interval: 1m
    input_series:
      - {series: 'warranty_consumer_lag{job="warrantywatch", instance="a", topic="claims", partition="0"}', values: 600x30}
      - {series: 'warranty_consumer_lag{job="warrantywatch", instance="b", topic="claims", partition="0"}', values: 600x30}
      - {series: 'warranty_consumer_lag{job="warrantywatch", instance="b", topic="claims", partition="1"}', values: 700x30}
      - {series: 'warranty_consumer_lag{job="warrantywatch", instance="a", topic="sales", partition="0"}', values: 90000-9000x10 0x20}
    alert_rule_test:
      - alertname: WarrantywatchConsumerLagging
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, topic: claims}
            exp_annotations:
              summary: 1300 messages of claims wait to be stored.
              runbook_url: http://127.0.0.1:8000/runbook#WarrantywatchConsumerLagging

  - name: results that are old or stuck, beside a busy product and a quiet one
    interval: 1m
    input_series:
      - {series: 'warranty_last_recompute_timestamp_seconds{job="warrantywatch", product="old"}', values: -100000x30}
      - {series: 'warranty_last_recompute_timestamp_seconds{job="warrantywatch", product="quiet"}', values: -86400x30}
      - {series: 'warranty_last_recompute_timestamp_seconds{job="warrantywatch", product="busy"}', values: 0+60x30}
      - {series: 'warranty_recompute_pending{job="warrantywatch", product="busy"}', values: 1x30}
      - {series: 'warranty_recompute_pending{job="warrantywatch", product="new"}', values: 1x30}
      - {series: 'warranty_recompute_failing{job="warrantywatch", instance="a", product="new"}', values: 1x30}
      - {series: 'warranty_recompute_failing{job="warrantywatch", instance="b", product="new"}', values: 1x30}
      - {series: 'warranty_recompute_failing{job="warrantywatch", instance="a", product="busy"}', values: 0x17 1 1 1 0x10}
    alert_rule_test:
      - alertname: WarrantywatchRecomputeStale
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, product: old}
            exp_annotations:
              summary: The figures and alerts of old are out of date.
              runbook_url: http://127.0.0.1:8000/runbook#WarrantywatchRecomputeStale
          - exp_labels: {severity: warning, product: new}
            exp_annotations:
              summary: The figures and alerts of new are out of date.
              runbook_url: http://127.0.0.1:8000/runbook#WarrantywatchRecomputeStale
      - alertname: WarrantywatchRecomputeFailing
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, product: new}
            exp_annotations:
              summary: new cannot be computed.
              runbook_url: http://127.0.0.1:8000/runbook#WarrantywatchRecomputeFailing

  - name: a destination that takes nothing, beside one that recovers
    interval: 1m
    input_series:
      - {series: 'warranty_outbox_oldest_age_seconds{job="warrantywatch", destination="stuck"}', values: 0+60x30}
      - {series: 'warranty_outbox_oldest_age_seconds{job="warrantywatch", destination="slow"}', values: 0x5 0+60x7 0x20}
      - {series: 'warranty_destination_up{job="warrantywatch", destination="stuck"}', values: 0x30}
      - {series: 'warranty_destination_up{job="warrantywatch", destination="slow"}', values: 1x5 0x7 1x20}
    alert_rule_test:
      - alertname: WarrantywatchOutboxStuck
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: critical, destination: stuck}
            exp_annotations:
              summary: Alerts have waited 12m 0s for stuck.
              runbook_url: http://127.0.0.1:8000/runbook#WarrantywatchOutboxStuck
      - alertname: WarrantywatchDestinationDown
        eval_time: 16m
        exp_alerts:
          - exp_labels: {severity: warning, destination: stuck}
            exp_annotations:
              summary: stuck takes no alerts.
              runbook_url: http://127.0.0.1:8000/runbook#WarrantywatchDestinationDown
