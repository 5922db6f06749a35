# Unit tests of prometheus-alerts.yml. Run them with: promtool test rules prometheus-alerts.test.yml
# Each series has one sample a minute. "5+2x3" is 5 7 9 11, "1x3" is 1 1 1 1, and "_" is a missed scrape.
rule_files:
  - prometheus-alerts.yml

tests:
  - name: Nothing fires on a quiet topic, however old its checkpoint is
    interval: 1m
    input_series:
      - series: up{job="sediment", instance="a"}
        values: 1x60
      - series: sediment_ready{job="sediment", instance="a"}
        values: 1x60
      - series: sediment_failed{job="sediment", instance="a"}
        values: 0x60
      - series: sediment_uptime_seconds{job="sediment", instance="a"}
        values: 90000+60x60
      - series: sediment_checkpoint_age_seconds{job="sediment", instance="a"}
        values: 80000+60x60
      - series: sediment_uncommitted_age_seconds{job="sediment", instance="a"}
        values: 0x60
      - series: sediment_flush_interval_seconds{job="sediment", instance="a"}
        values: 10x60
      - series: sediment_position{job="sediment", instance="a", topic="t", partition="0"}
        values: 500x60
      - series: sediment_lag{job="sediment", instance="a", topic="t", partition="0"}
        values: 0x60
      - series: sediment_lag_age_seconds{job="sediment", instance="a"}
        values: 1x60
      - series: sediment_records_total{job="sediment", instance="a", outcome="bad"}
        values: 7x60
      - series: sediment_gaps_total{job="sediment", instance="a"}
        values: 1x60
      - series: sediment_task_failures_total{job="sediment", instance="a"}
        values: 1x60
    alert_rule_test:
      - {alertname: SedimentCheckpointOverdue, eval_time: 1h, exp_alerts: []}
      - {alertname: SedimentNotScraped, eval_time: 1h, exp_alerts: []}
      - {alertname: SedimentIngestStalled, eval_time: 1h, exp_alerts: []}
      - {alertname: SedimentLagUnknown, eval_time: 1h, exp_alerts: []}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertstate="firing"}[1h])', eval_time: 1h, exp_samples: []}

  - name: Nothing fires on a busy topic, which always has some lag and some uncommitted records
    interval: 1m
    input_series:
      - series: up{job="sediment", instance="a"}
        values: 1x60
      - series: sediment_ready{job="sediment", instance="a"}
        values: 1x60
      - series: sediment_position{job="sediment", instance="a", topic="t", partition="0"}
        values: 0+9000000x60
      - series: sediment_lag{job="sediment", instance="a", topic="t", partition="0"}
        values: 400000x60
      - series: sediment_uncommitted_age_seconds{job="sediment", instance="a"}
        values: 9x60
      - series: sediment_flush_interval_seconds{job="sediment", instance="a"}
        values: 10x60
    alert_rule_test:
      - {alertname: SedimentLagHigh, eval_time: 1h, exp_alerts: []}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertstate="firing"}[1h])', eval_time: 1h, exp_samples: []}

  - name: Only other jobs are scraped
    interval: 1m
    input_series:
      - series: up{job="node", instance="a"}
        values: 1x15
    alert_rule_test:
      - alertname: SedimentNotScraped
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: Prometheus has no Sediment target, so no other Sediment alert can fire.
              runbook_url: docs/monitoring.md#sedimentnotscraped

  - name: A port closes for a restart, and later for good, while another connector runs
    interval: 1m
    input_series:
      - series: up{job="sediment", instance="a"}
        values: 1x4 0x2 1x4 0x20
      - series: up{job="sediment-other", instance="a"}
        values: 1x33
      - series: up{job="node", instance="a"}
        values: 0x33
    alert_rule_test:
      - {alertname: SedimentDown, eval_time: 7m, exp_alerts: []}
      - alertname: SedimentDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: sediment}
            exp_annotations:
              summary: No query port of sediment can be scraped.
              runbook_url: docs/monitoring.md#sedimentdown
      - {alertname: SedimentWorkerDown, eval_time: 30m, exp_alerts: []}

  - name: One of two workers is down
    interval: 1m
    input_series:
      - series: up{job="sediment", instance="a"}
        values: 1 0x20
      - series: up{job="sediment", instance="b"}
        values: 1x21
    alert_rule_test:
      - {alertname: SedimentDown, eval_time: 20m, exp_alerts: []}
      - {alertname: SedimentWorkerDown, eval_time: 10m, exp_alerts: []}
      - alertname: SedimentWorkerDown
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, instance: a}
            exp_annotations:
              summary: a cannot be scraped, while other workers of sediment can.
              runbook_url: docs/monitoring.md#sedimentworkerdown

  - name: The only task fails, and its port stays open
    interval: 1m
    input_series:
      - series: sediment_failed{job="sediment", instance="a"}
        values: 0x4 1x40
      - series: sediment_ready{job="sediment", instance="a"}
        values: 1x4 0x40
      - series: sediment_task_failures_total{job="sediment", instance="a"}
        values: 0x4 1x40
      - series: sediment_uptime_seconds{job="sediment", instance="a"}
        values: 0+60x45
      - series: sediment_lag_age_seconds{job="sediment", instance="a"}
        values: 1x4 1+60x40
    alert_rule_test:
      - {alertname: SedimentTaskFailed, eval_time: 4m, exp_alerts: []}
      - alertname: SedimentTaskFailed
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: critical, job: sediment, instance: a}
            exp_annotations:
              summary: All tasks of sediment on a have failed, and its graph is frozen.
              runbook_url: docs/monitoring.md#sedimenttaskfailed
      - {alertname: SedimentSomeTasksFailed, eval_time: 10m, exp_alerts: []}
      - {alertname: SedimentNotReady, eval_time: 45m, exp_alerts: []}
      - {alertname: SedimentLagUnknown, eval_time: 45m, exp_alerts: []}

  - name: One of several tasks in a worker fails
    interval: 1m
    input_series:
      - series: sediment_failed{job="sediment", instance="a"}
        values: 0x70
      - series: sediment_task_failures_total{job="sediment", instance="a"}
        values: 0x4 1x65
      - series: sediment_uptime_seconds{job="sediment", instance="a"}
        values: 90000+60x70
    alert_rule_test:
      - alertname: SedimentSomeTasksFailed
        eval_time: 10m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, instance: a}
            exp_annotations:
              summary: A task of sediment on a failed in the last hour, and others go on.
              runbook_url: docs/monitoring.md#sedimentsometasksfailed
      - {alertname: SedimentTaskFailed, eval_time: 10m, exp_alerts: []}
      - {alertname: SedimentSomeTasksFailed, eval_time: 70m, exp_alerts: []}

  - name: The only task fails, and is restarted
    interval: 1m
    input_series:
      - series: sediment_failed{job="sediment", instance="a"}
        values: 0x4 1x4 0x20
      - series: sediment_task_failures_total{job="sediment", instance="a"}
        values: 0x4 1x4 0x20
      - series: sediment_uptime_seconds{job="sediment", instance="a"}
        values: 90000+60x9 0+60x20
    alert_rule_test:
      - {alertname: SedimentTaskFailed, eval_time: 20m, exp_alerts: []}
      - {alertname: SedimentSomeTasksFailed, eval_time: 20m, exp_alerts: []}

  - name: Worker a is in a crash loop, and worker b restarts once
    interval: 1m
    input_series:
      - series: sediment_uptime_seconds{job="sediment", instance="a"}
        values: 30 90 _ 30 90 _ 30 90 _ 30 90 _ 30 90
      - series: sediment_uptime_seconds{job="sediment", instance="b"}
        values: 9000 9060 _ 30+60x10
    alert_rule_test:
      - {alertname: SedimentRestarting, eval_time: 7m, exp_alerts: []}
      - alertname: SedimentRestarting
        eval_time: 13m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, instance: a}
            exp_annotations:
              summary: sediment keeps restarting on a.
              runbook_url: docs/monitoring.md#sedimentrestarting

  - name: A store catches up for a long time
    interval: 1m
    input_series:
      - series: sediment_ready{job="sediment", instance="a"}
        values: 0x40
      - series: sediment_failed{job="sediment", instance="a"}
        values: 0x40
      - series: sediment_position{job="sediment", instance="a", topic="t", partition="0"}
        values: 0+1000x40
      - series: sediment_lag{job="sediment", instance="a", topic="t", partition="0"}
        values: 90000-1000x40
    alert_rule_test:
      - {alertname: SedimentNotReady, eval_time: 25m, exp_alerts: []}
      - alertname: SedimentNotReady
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, instance: a}
            exp_annotations:
              summary: sediment on a has not been ready for 30 minutes.
              runbook_url: docs/monitoring.md#sedimentnotready
      - {alertname: SedimentTaskFailed, eval_time: 35m, exp_alerts: []}
      - {alertname: SedimentLagHigh, eval_time: 35m, exp_alerts: []}
      - {alertname: SedimentIngestStalled, eval_time: 35m, exp_alerts: []}

  - name: A replica has no task, and cannot follow its store
    interval: 1m
    input_series:
      - series: sediment_ready{job="sediment", instance="a"}
        values: 0x35
    alert_rule_test:
      - alertname: SedimentNotReady
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, instance: a}
            exp_annotations:
              summary: sediment on a has not been ready for 30 minutes.
              runbook_url: docs/monitoring.md#sedimentnotready

  - name: A slow topic gets ahead of its task, on the worker that has the partition
    interval: 1m
    input_series:
      - series: sediment_ready{job="sediment", instance="a"}
        values: 1x40
      - series: sediment_position{job="sediment", instance="a", topic="t", partition="0"}
        values: 0+10x40
      - series: sediment_lag{job="sediment", instance="a", topic="t", partition="0"}
        values: 0+10x40
      - series: sediment_ready{job="sediment", instance="b"}
        values: 1x40
      - series: sediment_position{job="sediment", instance="b", topic="t", partition="0"}
        values: 0+10x40
    alert_rule_test:
      - {alertname: SedimentLagHigh, eval_time: 15m, exp_alerts: []}
      - alertname: SedimentLagHigh
        eval_time: 25m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, topic: t}
            exp_annotations:
              summary: sediment is more than 5 minutes behind the topic t.
              runbook_url: docs/monitoring.md#sedimentlaghigh
      - {alertname: SedimentIngestStalled, eval_time: 25m, exp_alerts: []}

  - name: A burst is worked off within minutes
    interval: 1m
    input_series:
      - series: sediment_ready{job="sediment", instance="a"}
        values: 1x30
      - series: sediment_position{job="sediment", instance="a", topic="t", partition="0"}
        values: 0x9 1000000+1000000x7 8000000x12
      - series: sediment_lag{job="sediment", instance="a", topic="t", partition="0"}
        values: 0x9 7000000-1000000x7 0x12
      - series: up{job="sediment", instance="a"}
        values: 1x30
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertstate="firing"}[30m])', eval_time: 30m, exp_samples: []}

  - name: The connector is paused while records arrive, and one partition has no position yet
    interval: 1m
    input_series:
      - series: sediment_position{job="sediment", instance="a", topic="t", partition="0"}
        values: 0+10x5 50x20
      - series: sediment_lag{job="sediment", instance="a", topic="t", partition="0"}
        values: 0x5 1+1x20
      - series: sediment_lag{job="sediment", instance="a", topic="new", partition="0"}
        values: 3x26
    alert_rule_test:
      - {alertname: SedimentIngestStalled, eval_time: 4m, exp_alerts: []}
      - alertname: SedimentIngestStalled
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, job: sediment, topic: t}
            exp_annotations:
              summary: Records wait in the topic t, and sediment applies none in some partition.
              runbook_url: docs/monitoring.md#sedimentingeststalled
          - exp_labels: {severity: critical, job: sediment, topic: new}
            exp_annotations:
              summary: Records wait in the topic new, and sediment applies none in some partition.
              runbook_url: docs/monitoring.md#sedimentingeststalled

  - name: The brokers are out of reach, so the lag stays 0
    interval: 1m
    input_series:
      - series: sediment_lag{job="sediment", instance="a", topic="t", partition="0"}
        values: 0x20
      - series: sediment_lag_age_seconds{job="sediment", instance="a"}
        values: 1+60x20
      - series: sediment_failed{job="sediment", instance="a"}
        values: 0x20
    alert_rule_test:
      - {alertname: SedimentLagUnknown, eval_time: 8m, exp_alerts: []}
      - alertname: SedimentLagUnknown
        eval_time: 11m
        exp_alerts:
          - exp_labels: {severity: critical, job: sediment}
            exp_annotations:
              summary: No task of sediment has read an end offset from Kafka for 10 minutes.
              runbook_url: docs/monitoring.md#sedimentlagunknown

  - name: A worker has tasks but no partitions
    interval: 1m
    input_series:
      - series: sediment_lag_age_seconds{job="sediment", instance="a"}
        values: 1x20
      - series: sediment_lag_age_seconds{job="sediment", instance="b"}
        values: 1+60x20
    alert_rule_test:
      - {alertname: SedimentLagUnknown, eval_time: 20m, exp_alerts: []}

  - name: Worker a cannot commit although the lag is 0, and the commits of worker b keep the checkpoint young
    interval: 1m
    input_series:
      - series: sediment_lag{job="sediment", instance="a", topic="t", partition="0"}
        values: 0x20
      - series: sediment_checkpoint_age_seconds{job="sediment", instance="a"}
        values: 5x20
      - series: sediment_uncommitted_age_seconds{job="sediment", instance="a"}
        values: 0+60x20
      - series: sediment_flush_interval_seconds{job="sediment", instance="a"}
        values: 10x20
      - series: sediment_uncommitted_age_seconds{job="sediment", instance="b"}
        values: 5x20
      - series: sediment_flush_interval_seconds{job="sediment", instance="b"}
        values: 10x20
    alert_rule_test:
      - {alertname: SedimentCheckpointOverdue, eval_time: 8m, exp_alerts: []}
      - alertname: SedimentCheckpointOverdue
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: critical, job: sediment, instance: a}
            exp_annotations:
              summary: sediment on a has applied records that it cannot commit.
              runbook_url: docs/monitoring.md#sedimentcheckpointoverdue

  - name: Records wait for a flush interval of an hour
    interval: 1m
    input_series:
      - series: sediment_uncommitted_age_seconds{job="sediment", instance="a"}
        values: 0+60x59
      - series: sediment_flush_interval_seconds{job="sediment", instance="a"}
        values: 3600x59
    alert_rule_test:
      - {alertname: SedimentCheckpointOverdue, eval_time: 59m, exp_alerts: []}

  - name: A running task skips a gap and a bad record
    interval: 1m
    input_series:
      - series: sediment_uptime_seconds{job="sediment", instance="a"}
        values: 90000+60x70
      - series: sediment_gaps_total{job="sediment", instance="a"}
        values: 0x4 1x65
      - series: sediment_records_total{job="sediment", instance="a", outcome="bad"}
        values: 0x4 1x65
      - series: sediment_records_total{job="sediment", instance="a", outcome="applied"}
        values: 0+99x70
    alert_rule_test:
      - {alertname: SedimentGapSkipped, eval_time: 4m, exp_alerts: []}
      - {alertname: SedimentBadRecords, eval_time: 4m, exp_alerts: []}
      - alertname: SedimentGapSkipped
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: critical, job: sediment, instance: a}
            exp_annotations:
              summary: sediment skipped records that Kafka no longer had, so its graph is incomplete.
              runbook_url: docs/monitoring.md#sedimentgapskipped
      - alertname: SedimentBadRecords
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, instance: a, outcome: bad}
            exp_annotations:
              summary: sediment on a left out bad records in the last 15 minutes.
              runbook_url: docs/monitoring.md#sedimentbadrecords
      - {alertname: SedimentBadRecords, eval_time: 25m, exp_alerts: []}
      - {alertname: SedimentGapSkipped, eval_time: 70m, exp_alerts: []}

  - name: A task skips a gap and a bad record before its first scrape
    interval: 1m
    input_series:
      - series: sediment_uptime_seconds{job="sediment", instance="a"}
        values: 10+60x65
      - series: sediment_gaps_total{job="sediment", instance="a"}
        values: 1x65
      - series: sediment_records_total{job="sediment", instance="a", outcome="bad"}
        values: 1x65
    alert_rule_test:
      - alertname: SedimentGapSkipped
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: critical, job: sediment, instance: a}
            exp_annotations:
              summary: sediment skipped records that Kafka no longer had, so its graph is incomplete.
              runbook_url: docs/monitoring.md#sedimentgapskipped
      - alertname: SedimentBadRecords
        eval_time: 1m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, instance: a, outcome: bad}
            exp_annotations:
              summary: sediment on a left out bad records in the last 15 minutes.
              runbook_url: docs/monitoring.md#sedimentbadrecords
      - {alertname: SedimentBadRecords, eval_time: 20m, exp_alerts: []}
      - {alertname: SedimentGapSkipped, eval_time: 65m, exp_alerts: []}

  - name: After a restart, one counter is back at its old value and the other stays at 0
    interval: 1m
    input_series:
      - series: sediment_uptime_seconds{job="sediment", instance="a"}
        values: 90000+60x4 10+60x5
      - series: sediment_gaps_total{job="sediment", instance="a"}
        values: 1x10
      - series: sediment_records_total{job="sediment", instance="a", outcome="bad"}
        values: 9x4 0x5
    alert_rule_test:
      - {alertname: SedimentGapSkipped, eval_time: 4m, exp_alerts: []}
      - alertname: SedimentGapSkipped
        eval_time: 6m
        exp_alerts:
          - exp_labels: {severity: critical, job: sediment, instance: a}
            exp_annotations:
              summary: sediment skipped records that Kafka no longer had, so its graph is incomplete.
              runbook_url: docs/monitoring.md#sedimentgapskipped
      - {alertname: SedimentBadRecords, eval_time: 6m, exp_alerts: []}

  - name: One warning passes, and another appears on two workers and stays
    interval: 1m
    input_series:
      - series: sediment_warnings{job="sediment", instance="a", code="commits_failing"}
        values: 0 1 1 0x15
      - series: sediment_warnings{job="sediment", instance="a", code="mappings_changed"}
        values: _x5 1x12
      - series: sediment_warnings{job="sediment", instance="b", code="mappings_changed"}
        values: _x5 1x12
    alert_rule_test:
      - {alertname: SedimentWarning, eval_time: 7m, exp_alerts: []}
      - alertname: SedimentWarning
        eval_time: 15m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, code: mappings_changed}
            exp_annotations:
              summary: sediment reports the warning mappings_changed.
              runbook_url: docs/monitoring.md#sedimentwarning

  - name: Flushes pile up during one long merge, and later for good
    interval: 1m
    input_series:
      - series: sediment_uncompacted_flushes{job="sediment", instance="a"}
        values: 2+3x10 2 3 2+3x10 32x15
      - series: sediment_uncompacted_flushes_limit{job="sediment", instance="a"}
        values: 32x39
    alert_rule_test:
      - {alertname: SedimentCompactionBacklog, eval_time: 10m, exp_alerts: []}
      - alertname: SedimentCompactionBacklog
        eval_time: 35m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment}
            exp_annotations:
              summary: Compaction of sediment is at least halfway to the backlog at which ingest waits.
              runbook_url: docs/monitoring.md#sedimentcompactionbacklog

  - name: The disk of worker a is too small for a compaction, and that of worker b is in use by one
    interval: 1m
    input_series:
      - series: sediment_segment_bytes{job="sediment", instance="a", level="1"}
        values: 10e9x40
      - series: sediment_segment_bytes{job="sediment", instance="a", level="2"}
        values: 90e9x40
      - series: sediment_disk_free_bytes{job="sediment", instance="a"}
        values: 140e9x40
      - series: sediment_segment_bytes{job="sediment", instance="b", level="1"}
        values: 100e9x40
      - series: sediment_disk_free_bytes{job="sediment", instance="b"}
        values: 160e9-3e9x40
    alert_rule_test:
      - {alertname: SedimentNoRoomToCompact, eval_time: 10m, exp_alerts: []}
      - alertname: SedimentNoRoomToCompact
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, instance: a}
            exp_annotations:
              summary: The disk of sediment on a has no room for a full compaction.
              runbook_url: docs/monitoring.md#sedimentnoroomtocompact

  - name: The disk of worker a fills up, and worker b has 4% of a very large one
    interval: 1m
    input_series:
      - series: sediment_disk_free_bytes{job="sediment", instance="a"}
        values: 20e9-1e9x19 1e9x10
      - series: sediment_disk_size_bytes{job="sediment", instance="a"}
        values: 100e9x30
      - series: sediment_disk_free_bytes{job="sediment", instance="b"}
        values: 400e9x30
      - series: sediment_disk_size_bytes{job="sediment", instance="b"}
        values: 10000e9x30
    alert_rule_test:
      - {alertname: SedimentDiskAlmostFull, eval_time: 15m, exp_alerts: []}
      - alertname: SedimentDiskAlmostFull
        eval_time: 25m
        exp_alerts:
          - exp_labels: {severity: critical, job: sediment, instance: a}
            exp_annotations:
              summary: The disk of sediment on a has less than 5% free.
              runbook_url: docs/monitoring.md#sedimentdiskalmostfull

  - name: A tenth of the openCypher queries are slow, as are a rare request and compactions on request
    interval: 1m
    input_series:
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/cypher", le="2.5"}
        values: 0+90x20
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/cypher", le="10.0"}
        values: 0+100x20
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/cypher", le="+Inf"}
        values: 0+100x20
      - series: sediment_query_seconds_count{job="sediment", instance="a", route="/v1/cypher"}
        values: 0+100x20
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/gremlin", le="2.5"}
        values: 0+99x20
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/gremlin", le="10.0"}
        values: 0+100x20
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/gremlin", le="+Inf"}
        values: 0+100x20
      - series: sediment_query_seconds_count{job="sediment", instance="a", route="/v1/gremlin"}
        values: 0+100x20
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/schema", le="2.5"}
        values: 0x20
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/schema", le="10.0"}
        values: 0+1x20
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/schema", le="+Inf"}
        values: 0+1x20
      - series: sediment_query_seconds_count{job="sediment", instance="a", route="/v1/schema"}
        values: 0+1x20
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/admin/compact", le="2.5"}
        values: 0x20
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/admin/compact", le="10.0"}
        values: 0+9x20
      - series: sediment_query_seconds_bucket{job="sediment", instance="a", route="/v1/admin/compact", le="+Inf"}
        values: 0+9x20
      - series: sediment_query_seconds_count{job="sediment", instance="a", route="/v1/admin/compact"}
        values: 0+9x20
    alert_rule_test:
      - {alertname: SedimentQueriesSlow, eval_time: 5m, exp_alerts: []}
      - alertname: SedimentQueriesSlow
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, route: /v1/cypher}
            exp_annotations:
              summary: Over 5% of the requests to /v1/cypher of sediment take more than 2.5 seconds.
              runbook_url: docs/monitoring.md#sedimentqueriesslow

  - name: Queries time out on worker a, are malformed on worker b, and are rare on worker c
    interval: 1m
    input_series:
      - series: sediment_queries_total{job="sediment", instance="a", route="/v1/cypher", status="200"}
        values: 0+90x20
      - series: sediment_queries_total{job="sediment", instance="a", route="/v1/cypher", status="504"}
        values: _x3 10+10x17
      - series: sediment_queries_total{job="sediment", instance="b", route="/v1/cypher", status="200"}
        values: 0+50x20
      - series: sediment_queries_total{job="sediment", instance="b", route="/v1/cypher", status="400"}
        values: 0+50x20
      - series: sediment_queries_total{job="sediment", instance="c", route="/v1/cypher", status="504"}
        values: 0+1x20
    alert_rule_test:
      - {alertname: SedimentQueriesFailing, eval_time: 5m, exp_alerts: []}
      - alertname: SedimentQueriesFailing
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: warning, job: sediment, instance: a}
            exp_annotations:
              summary: Over 5% of the requests to sediment on a fail or time out.
              runbook_url: docs/monitoring.md#sedimentqueriesfailing
