groups:
  - name: pehstream
    rules:
      - alert: PehStreamDown
        expr: up{job="pehstream"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} does not answer. Start it again with --resume."

      # A process that keeps failing may answer often enough never to count as down.
      - alert: PehStreamRestarting
        expr: changes(process_start_time_seconds{job="pehstream"}[30m]) >= 3
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} has restarted {{ $value }} times in 30 min. Its error output says why."

      # The hour of waiting lets a passing burst of writes go by.
      - alert: PehStreamDiskFilling
        expr: predict_linear(pehstream_disk_free_bytes[6h], 7 * 86400) < 0
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: "At the pace of the last 6 h, the disk of {{ $labels.instance }} is full within a week."

      # It looks back, so that it keeps firing when the full disk has stopped the process.
      - alert: PehStreamDiskFull
        expr: last_over_time(pehstream_disk_free_bytes[1h]) < 100e6
        labels:
          severity: critical
        annotations:
          summary: "The disk of {{ $labels.instance }} has under 100 MB left. Make room, and the run carries on."

      - alert: PehStreamStalled
        expr: pehstream_stalled == 1
        for: 1m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.instance }} logs nothing. Check its input and its disk."

      - alert: PehStreamLagging
        expr: pehstream_lag_seconds > 10
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} is {{ $value | humanizeDuration }} behind its schedule."

      # A frame is waited for only for seconds, so by now the detector's data are being lost or have stopped.
      - alert: PehStreamInputLagging
        expr: pehstream_input_lag_seconds > 30
        for: 1m
        labels:
          severity: warning
        annotations:
          summary: "The next frame of {{ $labels.ifo }} at {{ $labels.instance }} is {{ $value | humanizeDuration }} overdue."

      # A detector that is always a little later than the wait has little lag, and only one gap, which never ends.
      - alert: PehStreamInputGaps
        expr: increase(pehstream_input_gaps_total[1h]) >= 10 or increase(pehstream_input_gap_seconds_total[10m]) > 120
        labels:
          severity: warning
        annotations:
          summary: "Frames of {{ $labels.ifo }} at {{ $labels.instance }} keep being late, missing or damaged."

      - alert: PehStreamFramesDiskFull
        expr: last_over_time(pehstream_frames_disk_free_bytes[1h]) < 100e6
        labels:
          severity: critical
        annotations:
          summary: "The disk for the frames of {{ $labels.instance }} has under 100 MB left. Make room, or keep fewer."

      # The counters carry on across a resume, so a plain difference is exact where increase() would extrapolate.
      - record: pehstream:triggers:delta6h
        expr: pehstream_triggers_total - min_over_time(pehstream_triggers_total[6h])

      - record: pehstream:expected_triggers:delta6h
        expr: (pehstream_live_seconds_total - min_over_time(pehstream_live_seconds_total[6h])) * pehstream_model_trigger_rate_hertz

      # Five Poisson deviations, and 10% for the model. Below 25 expected triggers the test says little.
      - alert: PehStreamTriggerRateOffModel
        expr: |
          abs(pehstream:triggers:delta6h - pehstream:expected_triggers:delta6h)
            > 5 * sqrt(pehstream:expected_triggers:delta6h) + 0.1 * pehstream:expected_triggers:delta6h
          and pehstream:expected_triggers:delta6h > 25
        for: 15m
        labels:
          severity: warning
        annotations:
          summary: "The trigger count of {{ $labels.instance }} over 6 h is far from the model's."

      # A sound run is above the band 5% of the time, so this is news and no fault.
      - alert: PehStreamRecordAboveBand
        expr: pehstream_record_amplitude_sigma > ignoring (edge) pehstream_peh_band_sigma{edge="high"}
        labels:
          severity: info
        annotations:
          summary: 'The record of {{ $labels.instance }}, {{ printf "%.1f" $value }} sigma, is above the 90% band.'

      # The counter is absent while a resume replays its log and then carries on, so a restart is no rise.
      - alert: PehStreamSignificantEvent
        expr: pehstream_significant_events_total - min_over_time(pehstream_significant_events_total[1h]) > 0
        labels:
          severity: info
        annotations:
          summary: "Events of {{ $labels.instance }} in the last hour with under one false alarm in 30 days: {{ $value }}."

      - alert: PehStreamNatsBacklog
        expr: pehstream_nats_backlog_triggers > 0
        for: 5m
        labels:
          severity: warning
        annotations:
          summary: "{{ $value }} triggers of {{ $labels.instance }} wait for NATS. The run log holds them."
