# The whole stack on one machine, with the simulated fleet: docker compose -f deploy/compose.yaml up --build
# Nothing asks for a login, so every port is published on 127.0.0.1 only. See docs/deploy.md.
name: warrantywatch

services:
  warrantywatch:
    build: ..
    image: warrantywatch:local
    command: ["${WARRANTYWATCH_COMMAND:-demo}", --host, 0.0.0.0, --port, "8000"]
    environment:
      PGPASSWORD: ${POSTGRES_PASSWORD:-demo-only}
      WARRANTYWATCH_DATABASE_URL: &database postgresql://warrantywatch@postgres/warrantywatch
      WARRANTYWATCH_DEMO_DATABASE_URL: *database
      WARRANTYWATCH_KAFKA_BOOTSTRAP_SERVERS: kafka:19092
      WARRANTYWATCH_ALERTMANAGER_URLS: http://alertmanager:9093
      WARRANTYWATCH_PUBLIC_URL: http://127.0.0.1:8000
      WARRANTYWATCH_ALLOW_UNAUTHENTICATED: "true"
      WARRANTYWATCH_ALLOWED_HOSTS: warrantywatch  # The name by which Prometheus asks.
    ports: ["127.0.0.1:8000:8000"]
    read_only: true
    volumes: [/tmp]  # Uploads and downloads wait here. In a tmpfs they would count as memory.
    mem_limit: 3g  # The service reads this, and shares it among its processes.
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    init: true
    stop_grace_period: 30s
    restart: unless-stopped
    depends_on:
      postgres: {condition: service_healthy}
      kafka: {condition: service_healthy}

  postgres:
    image: postgres:17.5
    environment:
      POSTGRES_USER: warrantywatch
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:-demo-only}
      WARRANTYWATCH_READER_PASSWORD: ${READER_PASSWORD:-demo-only-reader}
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./postgres/reader.sql:/docker-entrypoint-initdb.d/reader.sql:ro
    healthcheck:
      # Over TCP, because the server that runs the init script listens on its socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, warrantywatch]
      interval: 3s
      retries: 40
    restart: unless-stopped

  kafka:
    image: apache/kafka:4.0.0
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@localhost:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: STACK
      KAFKA_LISTENERS: STACK://:19092,HOST://:9092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: STACK://kafka:19092,HOST://127.0.0.1:9092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: STACK:PLAINTEXT,HOST:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_NUM_PARTITIONS: "3"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
    ports: ["127.0.0.1:9092:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, /opt/kafka/bin/kafka-topics.sh, --bootstrap-server, "kafka:19092", --list]
      interval: 15s
      timeout: 30s
      retries: 12
    restart: unless-stopped

  prometheus:
    image: prom/prometheus:v3.5.0
    ports: ["127.0.0.1:9090:9090"]
    volumes:
      - prometheus:/prometheus
      - ./prometheus/prometheus.yml:/etc/prometheus/prometheus.yml:ro
      - ./prometheus/rules.yml:/etc/prometheus/rules.yml:ro
    restart: unless-stopped

  alertmanager:
    image: prom/alertmanager:v0.28.1
    ports: ["127.0.0.1:9093:9093"]
    volumes:
      - alertmanager:/alertmanager
      - ./alertmanager/alertmanager.yml:/etc/alertmanager/alertmanager.yml:ro
    restart: unless-stopped

  grafana:
    image: grafana/grafana:12.1.0
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: "true"
      GF_AUTH_ANONYMOUS_ORG_ROLE: Viewer
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:-demo-only}
      GF_ANALYTICS_REPORTING_ENABLED: "false"
      GF_ANALYTICS_CHECK_FOR_UPDATES: "false"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/portfolio.json
      WARRANTYWATCH_READER_PASSWORD: ${READER_PASSWORD:-demo-only-reader}
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - grafana:/var/lib/grafana
      - ./grafana/provisioning/datasources:/etc/grafana/provisioning/datasources:ro
      - ./grafana/provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
    restart: unless-stopped

volumes:
  postgres: {}
  kafka: {}
  prometheus: {}
  alertmanager: {}
  grafana: {}
