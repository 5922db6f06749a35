# Alert rules for Sediment. They expect one scrape job for each connector, whose name starts with "sediment",
# and a scrape interval of a minute or less.
#
# Each runbook_url is a path in Sediment's manual. Put the address of your own copy in front of it.
# Test a change with: promtool test rules prometheus-alerts.test.yml
groups:
  - name: sediment-availability
    rules:
      - alert: SedimentNotScraped
        expr: absent(up{job=~"sediment.*"})
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Prometheus has no Sediment target, so no other Sediment alert can fire.
          runbook_url: docs/monitoring.md#sedimentnotscraped

      - alert: SedimentDown
        expr: max by (job) (up{job=~"sediment.*"}) == 0
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: No query port of {{ $labels.job }} can be scraped.
          runbook_url: docs/monitoring.md#sedimentdown

      - alert: SedimentWorkerDown
        expr: up{job=~"sediment.*"} == 0 and on (job) up{job=~"sediment.*"} == 1
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} cannot be scraped, while other workers of {{ $labels.job }} can."
          runbook_url: docs/monitoring.md#sedimentworkerdown

      - alert: SedimentTaskFailed
        expr: sediment_failed == 1
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: All tasks of {{ $labels.job }} on {{ $labels.instance }} have failed, and its graph is frozen.
          runbook_url: docs/monitoring.md#sedimenttaskfailed

      # The counters start at 0 with the store, and may have risen before the first scrape, where increase() does
      # not see it. So this rule, and those for gaps and bad records, also read the counter itself after a start.
      - alert: SedimentSomeTasksFailed
        expr: |
          sediment_task_failures_total > 0
          and sediment_failed == 0
          and (increase(sediment_task_failures_total[1h]) > 0 or sediment_uptime_seconds < 3600)
        for: 2m
        labels:
          severity: warning
        annotations:
          summary: A task of {{ $labels.job }} on {{ $labels.instance }} failed in the last hour, and others go on.
          runbook_url: docs/monitoring.md#sedimentsometasksfailed

      # A worker in a crash loop restarts the "for" of every other rule.
      - alert: SedimentRestarting
        expr: resets(sediment_uptime_seconds[30m]) >= 4
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.job }} keeps restarting on {{ $labels.instance }}."
          runbook_url: docs/monitoring.md#sedimentrestarting

      - alert: SedimentNotReady
        expr: sediment_ready == 0 unless sediment_failed == 1
        for: 30m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.job }} on {{ $labels.instance }} has not been ready for 30 minutes."
          runbook_url: docs/monitoring.md#sedimentnotready

  - name: sediment-ingest
    rules:
      # Position plus lag is the end of the log. A position that is below the end of five minutes ago means that a
      # record has waited that long, whatever the topic's rate. A store that is catching up is left to SedimentNotReady.
      - alert: SedimentLagHigh
        expr: |
          count by (job, topic) (
            sediment_position < sediment_position offset 5m + sediment_lag offset 5m
            and sediment_lag > 0
            and on (job, instance) sediment_ready == 1
          )
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.job }} is more than 5 minutes behind the topic {{ $labels.topic }}."
          runbook_url: docs/monitoring.md#sedimentlaghigh

      - alert: SedimentIngestStalled
        expr: count by (job, topic) (sediment_lag > 0 unless changes(sediment_position[5m]) > 0)
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: Records wait in the topic {{ $labels.topic }}, and {{ $labels.job }} applies none in some partition.
          runbook_url: docs/monitoring.md#sedimentingeststalled

      # A task that is blocked, or cannot reach the brokers, keeps reporting its last lag, which may be 0.
      # A worker without partitions reads no end offsets, so the newest reading in the job counts.
      - alert: SedimentLagUnknown
        expr: min by (job) (sediment_lag_age_seconds unless sediment_failed == 1) > 300
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: No task of {{ $labels.job }} has read an end offset from Kafka for 10 minutes.
          runbook_url: docs/monitoring.md#sedimentlagunknown

      # The checkpoint's own age cannot tell this. It grows on a quiet topic, and another worker's commit resets it.
      - alert: SedimentCheckpointOverdue
        expr: sediment_uncommitted_age_seconds > sediment_flush_interval_seconds + 300
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.job }} on {{ $labels.instance }} has applied records that it cannot commit."
          runbook_url: docs/monitoring.md#sedimentcheckpointoverdue

      - alert: SedimentGapSkipped
        expr: |
          increase(sediment_gaps_total[1h]) > 0
          or sediment_gaps_total > 0 and sediment_uptime_seconds < 3600
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.job }} skipped records that Kafka no longer had, so its graph is incomplete."
          runbook_url: docs/monitoring.md#sedimentgapskipped

      - alert: SedimentBadRecords
        expr: |
          increase(sediment_records_total{outcome="bad"}[15m]) > 0
          or sediment_records_total{outcome="bad"} > 0 and on (job, instance) sediment_uptime_seconds < 900
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.job }} on {{ $labels.instance }} left out bad records in the last 15 minutes."
          runbook_url: docs/monitoring.md#sedimentbadrecords

      - alert: SedimentWarning
        expr: max by (job, code) (sediment_warnings) > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.job }} reports the warning {{ $labels.code }}."
          runbook_url: docs/monitoring.md#sedimentwarning

  - name: sediment-storage
    rules:
      - alert: SedimentCompactionBacklog
        expr: max by (job) (sediment_uncompacted_flushes / sediment_uncompacted_flushes_limit) >= 0.5
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: Compaction of {{ $labels.job }} is at least halfway to the backlog at which ingest waits.
          runbook_url: docs/monitoring.md#sedimentcompactionbacklog

      # A running compaction uses this room itself, so the most that was free in the last hour counts.
      - alert: SedimentNoRoomToCompact
        expr: |
          max by (job, instance) (max_over_time(sediment_disk_free_bytes[1h]))
          < 1.5 * sum by (job, instance) (sediment_segment_bytes)
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: The disk of {{ $labels.job }} on {{ $labels.instance }} has no room for a full compaction.
          runbook_url: docs/monitoring.md#sedimentnoroomtocompact

      - alert: SedimentDiskAlmostFull
        expr: sediment_disk_free_bytes / sediment_disk_size_bytes < 0.05 and sediment_disk_free_bytes < 20e9
        for: 5m
        labels:
          severity: critical
        annotations:
          summary: The disk of {{ $labels.job }} on {{ $labels.instance }} has less than 5% free.
          runbook_url: docs/monitoring.md#sedimentdiskalmostfull

  # Both rules leave out flushes and compactions on request, and need about three requests a minute.
  - name: sediment-queries
    rules:
      - alert: SedimentQueriesSlow
        expr: |
          histogram_quantile(
            0.95, sum by (job, route, le) (rate(sediment_query_seconds_bucket{route!~"/v1/admin/.*"}[5m]))
          ) > 2.5
          and sum by (job, route) (rate(sediment_query_seconds_count[5m])) > 0.05
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Over 5% of the requests to {{ $labels.route }} of {{ $labels.job }} take more than 2.5 seconds.
          runbook_url: docs/monitoring.md#sedimentqueriesslow

      - alert: SedimentQueriesFailing
        expr: |
          sum by (job, instance) (rate(sediment_queries_total{route!~"/v1/admin/.*", status=~"429|5.."}[5m]))
          / (sum by (job, instance) (rate(sediment_queries_total{route!~"/v1/admin/.*"}[5m])) > 0.05)
          > 0.05
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: Over 5% of the requests to {{ $labels.job }} on {{ $labels.instance }} fail or time out.
          runbook_url: docs/monitoring.md#sedimentqueriesfailing
