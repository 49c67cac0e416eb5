# A market on one machine. See docs/deploying.md.
name: gridtally

x-environment: &environment
  GRIDTALLY_KAFKA: kafka:19092
  GRIDTALLY_MARKET: ${GRIDTALLY_MARKET:-gridtally}
  GRIDTALLY_RULES: ${GRIDTALLY_RULES:-cost-based}
  # A name need only be unique within its service.
  GRIDTALLY_WORKER: compose

x-service: &service
  build: {context: ., dockerfile: deploy/Dockerfile}
  environment: *environment
  depends_on:
    kafka: {condition: service_healthy}
  healthcheck:
    test:
      - CMD
      - python
      - -c
      - |
        import http.client, os
        service = http.client.HTTPConnection("127.0.0.1", int(os.environ["GRIDTALLY_PORT"]), timeout=4)
        service.request("GET", "/readyz")
        raise SystemExit(service.getresponse().status != 200)
    interval: 10s
    timeout: 5s
    start_period: 60s
  restart: unless-stopped
  # A worker takes up to 20 s to save its state.
  stop_grace_period: 40s
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-with-tables: &with-tables
  <<: *service
  environment:
    <<: *environment
    GRIDTALLY_POSTGRES: postgresql://gridtally@postgres/gridtally
    # Apart from the address, where some characters would need escaping.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD to a password of your own}
  depends_on:
    kafka: {condition: service_healthy}
    postgres: {condition: service_healthy}

services:
  clock:
    <<: *service
    command: [serve, clock]
  registry:
    <<: *service
    command: [serve, registry]
  scheduling:
    <<: *service
    command: [serve, scheduling]
  intraday:
    <<: *service
    command: [serve, intraday]
  balancing:
    <<: *service
    command: [serve, balancing]
  metering:
    <<: *service
    command: [serve, metering]
  settlement:
    <<: *service
    command: [serve, settlement]
  auction:
    <<: *service
    command: [serve, auction]
  grid:
    <<: *service
    command: [serve, grid]
  forward:
    <<: *service
    command: [serve, forward]
  flexibility:
    <<: *service
    command: [serve, flexibility]
  marketdata:
    <<: *service
    command: [serve, marketdata]
  reporting:
    <<: *with-tables
    command: [serve, reporting]
  gateway:
    <<: *with-tables
    command: [serve, gateway]
    ports: ["127.0.0.1:8000:9400"]

  kafka:
    image: apache/kafka:4.4.0
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INTERNAL
      KAFKA_LISTENERS: INTERNAL://:19092,HOST://:9092,CONTROLLER://localhost:9093
      KAFKA_ADVERTISED_LISTENERS: INTERNAL://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INTERNAL:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      # An inbox that the broker made for an early sender would not stamp commands.
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "1"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_MIN_ISR: "1"
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_REPLICATION_FACTOR: "1"
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 15s
      timeout: 15s
      start_period: 60s
    restart: unless-stopped
    stop_grace_period: 60s

  postgres:
    image: postgres:17
    environment:
      POSTGRES_DB: gridtally
      POSTGRES_USER: gridtally
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD to a password of your own}
    ports: ["127.0.0.1:5432:5432"]
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the server that prepares a new volume answers on its socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, gridtally]
      interval: 10s
      timeout: 5s
      start_period: 30s
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    profiles: [monitoring]
    command: [--config.file=/etc/prometheus/compose.yml, --storage.tsdb.path=/prometheus]
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./deploy/prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:9090/-/ready"]
    restart: unless-stopped

volumes:
  kafka:
  postgres:
  prometheus:
