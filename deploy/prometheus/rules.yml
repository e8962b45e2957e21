# Alerts about the service itself. Those about products go from the service straight to Alertmanager.
# The external label warrantywatch_url says where the runbook is. Tests: promtool test rules rules_test.yml
groups:
  - name: warrantywatch
    rules:
      - alert: WarrantywatchDown
        expr: >-
          up{job="warrantywatch"} == 0 or absent(up{job="warrantywatch"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "warrantywatch does not answer{{ with $labels.instance }} at {{ . }}{{ end }}."
          description: >-
            Read its last log lines; a bad setting or a missing key stops it at start.
            The service serves the runbook; its source is service/warrantywatch/web/runbook.md.
          runbook_url: '{{ or $externalLabels.warrantywatch_url "http://127.0.0.1:8000" }}/runbook#WarrantywatchDown'

      - alert: WarrantywatchDatabaseDown
        expr: >-
          warranty_database_up{job="warrantywatch"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot read the database."
          runbook_url: '{{ or $externalLabels.warrantywatch_url "http://127.0.0.1:8000" }}/runbook#WarrantywatchDatabaseDown'

      - alert: WarrantywatchKafkaUnreachable
        expr: >-
          warranty_consumer_connected{job="warrantywatch"} == 0
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot reach Kafka."
          runbook_url: '{{ or $externalLabels.warrantywatch_url "http://127.0.0.1:8000" }}/runbook#WarrantywatchKafkaUnreachable'

      - alert: WarrantywatchConsumerLagging
        expr: >-
          sum by (topic) (max by (topic, partition) (warranty_consumer_lag{job="warrantywatch"})) > 1000
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $value }} messages of {{ $labels.topic }} wait to be stored."
          runbook_url: '{{ or $externalLabels.warrantywatch_url "http://127.0.0.1:8000" }}/runbook#WarrantywatchConsumerLagging'

      - alert: WarrantywatchRecomputeStale
        expr: >-
          time() - max by (product) (warranty_last_recompute_timestamp_seconds{job="warrantywatch"}) > 26 * 3600
          or (
            max by (product) (warranty_recompute_pending{job="warrantywatch"}) == 1
            unless max by (product) (changes(warranty_last_recompute_timestamp_seconds{job="warrantywatch"}[5m])) > 0
          )
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The figures and alerts of {{ $labels.product }} are out of date."
          runbook_url: '{{ or $externalLabels.warrantywatch_url "http://127.0.0.1:8000" }}/runbook#WarrantywatchRecomputeStale'

      - alert: WarrantywatchRecomputeFailing
        expr: >-
          max by (product) (warranty_recompute_failing{job="warrantywatch"}) == 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.product }} cannot be computed."
          runbook_url: '{{ or $externalLabels.warrantywatch_url "http://127.0.0.1:8000" }}/runbook#WarrantywatchRecomputeFailing'

      - alert: WarrantywatchOutboxStuck
        expr: >-
          max by (destination) (warranty_outbox_oldest_age_seconds{job="warrantywatch"}) > 300
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "Alerts have waited {{ $value | humanizeDuration }} for {{ $labels.destination }}."
          runbook_url: '{{ or $externalLabels.warrantywatch_url "http://127.0.0.1:8000" }}/runbook#WarrantywatchOutboxStuck'

      - alert: WarrantywatchDestinationDown
        expr: >-
          min by (destination) (warranty_destination_up{job="warrantywatch"}) == 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.destination }} takes no alerts."
          runbook_url: '{{ or $externalLabels.warrantywatch_url "http://127.0.0.1:8000" }}/runbook#WarrantywatchDestinationDown'
