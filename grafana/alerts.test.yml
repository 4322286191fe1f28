# promtool test rules grafana/alerts.test.yml. In each case "good" must stay quiet.
rule_files:
  - alerts.yml
evaluation_interval: 1m

tests:
  - name: down
    interval: 1m
    input_series:
      - { series: 'up{job="pehstream", instance="good"}', values: 1 0 1x10 }
      - { series: 'up{job="pehstream", instance="bad"}', values: 1 0x10 }
    alert_rule_test:
      - { alertname: PehStreamDown, eval_time: 2m }
      - alertname: PehStreamDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: critical, job: pehstream, instance: bad }
            exp_annotations: { summary: bad does not answer. Start it again with --resume. }

  - name: restarting, also if it is seldom up, but not after one restart
    interval: 1m
    input_series:
      - { series: 'process_start_time_seconds{job="pehstream", instance="good"}', values: 100x5 stale 500x5 }
      - { series: 'process_start_time_seconds{job="node", instance="other"}', values: 100+60x10 }
      - { series: 'process_start_time_seconds{job="pehstream", instance="bad"}', values: 100 stale 220 stale 340 stale 460 stale }
    alert_rule_test:
      - alertname: PehStreamRestarting
        eval_time: 9m
        exp_alerts:
          - exp_labels: { severity: critical, job: pehstream, instance: bad }
            exp_annotations: { summary: bad has restarted 3 times in 30 min. Its error output says why. }

  - name: a disk that is full in five days, but not one that lasts for fifty
    interval: 10m
    input_series:
      - { series: 'pehstream_disk_free_bytes{instance="good"}', values: 7200000000-1000000x60 }
      - { series: 'pehstream_disk_free_bytes{instance="bad"}', values: 720000000-1000000x60 }
    alert_rule_test:
      - { alertname: PehStreamDiskFull, eval_time: 8h }
      - alertname: PehStreamDiskFilling
        eval_time: 8h
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations: { summary: "At the pace of the last 6 h, the disk of bad is full within a week." }

  - name: a full disk, also once the process has gone
    interval: 1m
    input_series:
      - { series: 'pehstream_disk_free_bytes{instance="good"}', values: 0 0 5000000000x20 }
      - { series: 'pehstream_disk_free_bytes{instance="bad"}', values: 5000000000 4096 stale }
    alert_rule_test:
      - alertname: PehStreamDiskFull
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: critical, instance: bad }
            exp_annotations: { summary: "The disk of bad has under 100 MB left. Make room, and the run carries on." }

  - name: stalled
    interval: 1m
    input_series:
      - { series: 'pehstream_stalled{instance="good"}', values: 0x10 }
      - { series: 'pehstream_stalled{instance="bad"}', values: 0 0 1x8 }
    alert_rule_test:
      - alertname: PehStreamStalled
        eval_time: 4m
        exp_alerts:
          - exp_labels: { severity: critical, instance: bad }
            exp_annotations: { summary: bad logs nothing. Check its input and its disk. }

  - name: lagging, but not after a pause that is made up
    interval: 1m
    input_series:
      - { series: 'pehstream_lag_seconds{instance="good"}', values: 0x5 30 0x4 }
      - { series: 'pehstream_lag_seconds{instance="bad"}', values: 0+20x10 }
    alert_rule_test:
      - alertname: PehStreamLagging
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations: { summary: bad is 2m 0s behind its schedule. }

  - name: trigger rate off the model, but not while out of lock or after a restart
    interval: 1m
    input_series:
      - { series: 'pehstream_triggers_total{instance="good"}', values: 5000+0.25x200 _x3 5051+0.25x200 }
      - { series: 'pehstream_live_seconds_total{instance="good"}', values: 0+60x200 _x3 12240+60x200 }
      - { series: 'pehstream_model_trigger_rate_hertz{instance="good"}', values: 0.004x400 }
      - { series: 'pehstream_triggers_total{instance="unlocked"}', values: 70x400 }
      - { series: 'pehstream_live_seconds_total{instance="unlocked"}', values: 18000x400 }
      - { series: 'pehstream_model_trigger_rate_hertz{instance="unlocked"}', values: 0.004x400 }
      - { series: 'pehstream_triggers_total{instance="bad"}', values: 0+0.5x400 }
      - { series: 'pehstream_live_seconds_total{instance="bad"}', values: 0+60x400 }
      - { series: 'pehstream_model_trigger_rate_hertz{instance="bad"}', values: 0.004x400 }
    alert_rule_test:
      - { alertname: PehStreamTriggerRateOffModel, eval_time: 30m }
      - alertname: PehStreamTriggerRateOffModel
        eval_time: 390m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations: { summary: The trigger count of bad over 6 h is far from the model's. }

  - name: record above the band
    interval: 1m
    input_series:
      - { series: 'pehstream_record_amplitude_sigma{instance="good"}', values: 9x5 }
      - { series: 'pehstream_peh_band_sigma{instance="good", edge="low"}', values: 5x5 }
      - { series: 'pehstream_peh_band_sigma{instance="good", edge="high"}', values: 12x5 }
      - { series: 'pehstream_record_amplitude_sigma{instance="bad"}', values: 9 9 31.26x3 }
      - { series: 'pehstream_peh_band_sigma{instance="bad", edge="high"}', values: 12x5 }
    alert_rule_test:
      - alertname: PehStreamRecordAboveBand
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: info, instance: bad }
            exp_annotations: { summary: "The record of bad, 31.3 sigma, is above the 90% band." }

  - name: a significant event, also across a restart, but no restart alone, first scrape or new run
    interval: 1m
    input_series:
      - { series: 'pehstream_significant_events_total{instance="good"}', values: 7x5 stale _x2 7x80 }
      - { series: 'pehstream_significant_events_total{instance="first"}', values: _x8 7x80 }
      - { series: 'pehstream_significant_events_total{instance="new"}', values: 7x5 stale _x2 0x80 }
      - { series: 'pehstream_significant_events_total{instance="lucky"}', values: 7x5 stale _x2 8x80 }
    alert_rule_test:
      - { alertname: PehStreamSignificantEvent, eval_time: 5m }
      - alertname: PehStreamSignificantEvent
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: info, instance: lucky }
            exp_annotations: { summary: "Events of lucky in the last hour with under one false alarm in 30 days: 1." }
      - { alertname: PehStreamSignificantEvent, eval_time: 70m }

  - name: a network, which has no model of its triggers, is neither off it nor above its band
    interval: 1m
    input_series:
      - { series: 'pehstream_triggers_total{instance="good"}', values: 0+2x60 }
      - { series: 'pehstream_live_seconds_total{instance="good"}', values: 0+600x60 }
      - { series: 'pehstream_record_amplitude_sigma{instance="good"}', values: 300x60 }
      - { series: 'pehstream_peh_band_rank{instance="good", edge="high"}', values: 12x60 }
    alert_rule_test:
      - { alertname: PehStreamTriggerRateOffModel, eval_time: 60m }
      - { alertname: PehStreamRecordAboveBand, eval_time: 60m }

  - name: NATS backlog
    interval: 1m
    input_series:
      - { series: 'pehstream_nats_backlog_triggers{instance="good"}', values: 0 1 0x5 1 0 }
      - { series: 'pehstream_nats_backlog_triggers{instance="bad"}', values: 0+1x8 }
    alert_rule_test:
      - alertname: PehStreamNatsBacklog
        eval_time: 7m
        exp_alerts:
          - exp_labels: { severity: warning, instance: bad }
            exp_annotations: { summary: 7 triggers of bad wait for NATS. The run log holds them. }

  - name: one detector's frames stop, while the other's are only late once
    interval: 15s
    input_series:
      - { series: 'pehstream_input_lag_seconds{instance="live", ifo="H1"}', values: 0 0 40 0x10 }
      - { series: 'pehstream_input_lag_seconds{instance="live", ifo="L1"}', values: 0+15x12 }
    alert_rule_test:
      - { alertname: PehStreamInputLagging, eval_time: 1m }
      - alertname: PehStreamInputLagging
        eval_time: 3m
        exp_alerts:
          - exp_labels: { severity: warning, instance: live, ifo: L1 }
            exp_annotations: { summary: The next frame of L1 at live is 3m 0s overdue. }

  - name: gaps that keep coming, and one that never ends
    interval: 1m
    input_series:
      - { series: 'pehstream_input_gaps_total{instance="live", ifo="H1"}', values: 0x10 2x20 }
      - { series: 'pehstream_input_gaps_total{instance="live", ifo="L1"}', values: 0+1x30 }
      - { series: 'pehstream_input_gaps_total{instance="live", ifo="V1"}', values: 1x30 }
      - { series: 'pehstream_input_gap_seconds_total{instance="live", ifo="H1"}', values: 0x25 30x5 }
      - { series: 'pehstream_input_gap_seconds_total{instance="live", ifo="V1"}', values: 0+60x30 }
    alert_rule_test:
      - alertname: PehStreamInputGaps
        eval_time: 30m
        exp_alerts:
          - exp_labels: { severity: warning, instance: live, ifo: V1 }
            exp_annotations: { summary: "Frames of V1 at live keep being late, missing or damaged." }
          - exp_labels: { severity: warning, instance: live, ifo: L1 }
            exp_annotations: { summary: "Frames of L1 at live keep being late, missing or damaged." }

  - name: a full disk under the frames
    interval: 1m
    input_series:
      - { series: 'pehstream_frames_disk_free_bytes{instance="good"}', values: 2e9x5 }
      - { series: 'pehstream_frames_disk_free_bytes{instance="bad"}', values: 2e9 5e7 stale }
    alert_rule_test:
      - alertname: PehStreamFramesDiskFull
        eval_time: 5m
        exp_alerts:
          - exp_labels: { severity: critical, instance: bad }
            exp_annotations: { summary: "The disk for the frames of bad has under 100 MB left. Make room, or keep fewer." }
