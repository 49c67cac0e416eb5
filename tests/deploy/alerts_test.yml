# For `promtool test rules`. Beside each series in trouble stands a healthy one, which must raise nothing.
rule_files: [../../deploy/prometheus/alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'up{job="gridtally", service="clock"}', values: 1x20}
      - {series: 'up{job="gridtally", service="intraday"}', values: 1x5 0x14}
      - {series: 'up{job="gridtally", service="registry"}', values: 1x5 stale}
      - {series: 'up{job="gridtally", service="metering", instance="a"}', values: 0x20}
      - {series: 'up{job="gridtally", service="metering", instance="b"}', values: 1x20}
      - {series: 'gridtally_market_time_seconds{task="registry/0"}', values: 0+60x20}
      - {series: 'gridtally_market_time_seconds{task="intraday/0"}', values: 0+60x5 stale}
      - {series: 'gridtally_market_time_seconds{task="metering/0", instance="a"}', values: 0+60x5 stale}
      - {series: 'gridtally_market_time_seconds{task="metering/0", instance="b"}', values: _x6 360+60x14}
      - {series: 'gridtally_lag_records{task="registry/0"}', values: 0x18 50000x1}
      - {series: 'gridtally_lag_records{task="intraday/0"}', values: 0+2000x20}
      - {series: 'gridtally_dead_letters_total{task="registry/0", problem="garbled"}', values: 0x15 1x4}
      - {series: 'gridtally_dead_letters_total{task="registry/0", problem="invalid"}', values: 0 1x19}
      - {series: 'process_start_time_seconds{job="gridtally", service="clock"}', values: 0x10 600x9}
      - {series: 'process_start_time_seconds{job="gridtally", service="intraday"}', values: 0+60x20}
      - {series: 'gridtally_recoveries_total{task="registry/0"}', values: 1x10 2x9}
      - {series: 'gridtally_recoveries_total{task="intraday/0"}', values: 1+1x20}
      - {series: 'gridtally_commit_seconds_bucket{task="registry/0", le="0.1"}', values: 0+60x20}
      - {series: 'gridtally_commit_seconds_bucket{task="registry/0", le="+Inf"}', values: 0+60x20}
      - {series: 'gridtally_commit_seconds_bucket{task="intraday/0", le="1.0"}', values: 0+50x20}
      - {series: 'gridtally_commit_seconds_bucket{task="intraday/0", le="2.5"}', values: 0+60x20}
      - {series: 'gridtally_commit_seconds_bucket{task="intraday/0", le="+Inf"}', values: 0+60x20}
    promql_expr_test:
      - expr: count without (alertstate, severity) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="GridtallyServiceDown", service="intraday"}', value: 1}
          - {labels: '{alertname="GridtallyServiceDown", service="registry"}', value: 1}
          - {labels: '{alertname="GridtallyMarketTimeBehind", task="intraday/0"}', value: 1}
          - {labels: '{alertname="GridtallyLagHigh", task="intraday/0"}', value: 1}
          - {labels: '{alertname="GridtallyDeadLetters", task="registry/0", problem="garbled"}', value: 1}
          - {labels: '{alertname="GridtallyRestarting", service="intraday"}', value: 1}
          - {labels: '{alertname="GridtallyRecovering", task="intraday/0"}', value: 1}
          - {labels: '{alertname="GridtallyCommitsSlow", task="intraday/0"}', value: 1}
