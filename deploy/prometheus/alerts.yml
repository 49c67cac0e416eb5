groups:
  - name: gridtally
    rules:
      - alert: GridtallyServiceDown
        # A pod that is gone has no target, so a service is also missed if it answered within the day.
        expr: |
          max by (service) (max_over_time(up{job="gridtally"}[1d]))
          unless max by (service) (up{job="gridtally"}) == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No worker of {{ $labels.service }} answers."
      - alert: GridtallyMarketTimeBehind
        expr: time() - max by (task) (last_over_time(gridtally_market_time_seconds[1h])) > 60
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.task }} is more than a minute behind the wall clock."
      - alert: GridtallyLagHigh
        expr: max by (task) (gridtally_lag_records) > 10000
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.task }} has over 10,000 records still to read."
      - alert: GridtallyDeadLetters
        expr: sum by (task, problem) (increase(gridtally_dead_letters_total[10m])) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.task }} has set aside {{ $labels.problem }} records."
      - alert: GridtallyRestarting
        expr: max by (service) (changes(process_start_time_seconds{job="gridtally"}[15m])) > 2
        labels: {severity: warning}
        annotations:
          summary: "A worker of {{ $labels.service }} keeps restarting."
      - alert: GridtallyRecovering
        expr: sum by (task) (increase(gridtally_recoveries_total[15m])) > 3
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.task }} keeps losing Kafka or being fenced."
      - alert: GridtallyCommitsSlow
        expr: histogram_quantile(0.99, sum by (task, le) (rate(gridtally_commit_seconds_bucket[5m]))) > 1
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "One in a hundred commits of {{ $labels.task }} takes over a second."
