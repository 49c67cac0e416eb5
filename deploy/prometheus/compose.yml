global:
  scrape_interval: 15s
  evaluation_interval: 15s
rule_files: [alerts.yml]
scrape_configs:
  - job_name: gridtally
    static_configs:
      - targets:
          - clock:9400
          - registry:9400
          - scheduling:9400
          - intraday:9400
          - balancing:9400
          - metering:9400
          - settlement:9400
          - auction:9400
          - grid:9400
          - forward:9400
          - flexibility:9400
          - marketdata:9400
          - reporting:9400
          - gateway:9400
    relabel_configs:
      - {source_labels: [__address__], regex: "(.*):.*", target_label: service}
