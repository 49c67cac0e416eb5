# Your own overlay names the image and the brokers. See docs/deploying.md.
resources:
  - workers.yaml
  - services/clock
  - services/registry
  - services/scheduling
  - services/intraday
  - services/balancing
  - services/metering
  - services/settlement
  - services/auction
  - services/grid
  - services/forward
  - services/flexibility
  - services/marketdata
  - services/reporting
  - services/gateway
labels:
  - pairs: {app.kubernetes.io/name: gridtally}
    includeSelectors: true
images:
  - {name: gridtally, newTag: 0.2.0}
configMapGenerator:
  - name: gridtally
    literals:
      - GRIDTALLY_KAFKA=kafka:9093
      - GRIDTALLY_MARKET=gridtally
      - GRIDTALLY_PARTITIONS=2
      - GRIDTALLY_RULES=cost-based
