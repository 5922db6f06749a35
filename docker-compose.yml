# Kafka, a schema registry and a Connect worker with Sediment, fed with the air-routes sample.
#
#   docker compose up                      the console is at http://127.0.0.1:8484/
#   docker compose --profile debezium up   adds a PostgreSQL shop, as a graph on port 8485
#
# Nothing here asks for a password worth the name, so every port is published on loopback only.
services:
  kafka:
    image: apache/kafka:4.4.0
    ports:
      - "127.0.0.1:9092:9092"
    environment:
      CLUSTER_ID: c2VkaW1lbnQtY29tcG9zZQ
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: CONTAINERS
      KAFKA_LISTENERS: HOST://:9092,CONTAINERS://:19092,CONTROLLER://:9093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,CONTAINERS://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,CONTAINERS:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LOG_RETENTION_MS: "-1"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
    volumes:
      - kafka:/var/lib/kafka/data
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-broker-api-versions.sh", "--bootstrap-server", "kafka:19092"]
      interval: 10s
      timeout: 30s
      retries: 12

  registry:
    image: confluentinc/cp-schema-registry:7.9.0
    depends_on:
      kafka:
        condition: service_healthy
    ports:
      - "127.0.0.1:8081:8081"
    environment:
      SCHEMA_REGISTRY_HOST_NAME: registry
      SCHEMA_REGISTRY_LISTENERS: http://0.0.0.0:8081
      SCHEMA_REGISTRY_KAFKASTORE_BOOTSTRAP_SERVERS: kafka:19092
    healthcheck:
      # The image needs bash to start, but promises no curl.
      test: ["CMD", "bash", "-c", "exec 3<>/dev/tcp/127.0.0.1/8081"]
      interval: 5s
      timeout: 10s
      retries: 24

  connect:
    build: .
    depends_on:
      kafka:
        condition: service_healthy
    ports:
      - "127.0.0.1:8083:8083"
      - "127.0.0.1:8484:8484"
      - "127.0.0.1:8485:8485"
    volumes:
      - stores:/var/lib/sediment
    # Time for the last flush.
    stop_grace_period: 1m
    healthcheck:
      test: ["CMD", "curl", "-fsS", "http://127.0.0.1:8083/health"]
      interval: 5s
      timeout: 15s
      retries: 24

  load-sample:
    build: .
    depends_on:
      connect:
        condition: service_healthy
    command: ["docker/load-sample"]

  postgres:
    image: postgres:15.13
    profiles: ["debezium"]
    command: ["postgres", "-c", "wal_level=logical"]
    ports:
      - "127.0.0.1:5432:5432"
    environment:
      POSTGRES_DB: shop
      POSTGRES_PASSWORD: postgres
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./config/debezium-shop.sql:/docker-entrypoint-initdb.d/shop.sql:ro
    healthcheck:
      # Over TCP, because the server that runs the init scripts listens on its socket alone.
      test: ["CMD", "pg_isready", "--host=127.0.0.1", "--username=postgres", "--dbname=shop"]
      interval: 5s
      timeout: 10s
      retries: 24

  load-shop:
    build: .
    profiles: ["debezium"]
    depends_on:
      connect:
        condition: service_healthy
      postgres:
        condition: service_healthy
    command: ["docker/load-shop"]

volumes:
  kafka:
  stores:
  postgres:
