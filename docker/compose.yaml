# A whole site on one machine. See docs/deployment.md.

x-tjobs: &tjobs
  image: tjobs
  init: true
  restart: unless-stopped

x-owner: &owner
  <<: *tjobs
  environment:
    TJOBS_DATABASE: postgresql://tjobs@postgres/tjobs
    PGPASSWORD: ${TJOBS_DATABASE_PASSWORD:?set it in docker/.env}
    TEMPORAL_ADDRESS: temporal:7233
  networks: [database, temporal]
  volumes:
    - ./config:/var/lib/tjobs/config:ro
  depends_on:
    postgres: { condition: service_healthy }

x-ready: &ready
  test: [CMD, curl, --fail, --silent, "http://127.0.0.1:9464/readyz"]
  interval: 10s
  start_period: 2m

x-temporal-tools: &temporal-tools
  image: temporalio/admin-tools:1.30.1
  restart: on-failure
  networks: [database, temporal]
  volumes:
    - ./temporal:/etc/temporal/tjobs:ro

# A worker that finds no Temporal or namespace yet ends, and is started again.
x-scheduler: &scheduler
  <<: *owner
  command: [tjobs, scheduler, --metrics, "0.0.0.0:9464"]
  healthcheck: *ready

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    command: [postgres, -c, max_connections=300]
    environment:
      POSTGRES_USER: tjobs
      POSTGRES_PASSWORD: ${TJOBS_DATABASE_PASSWORD:?set it in docker/.env}
      TEMPORAL_DATABASE_PASSWORD: ${TEMPORAL_DATABASE_PASSWORD:?set it in docker/.env}
    networks: [database]
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./postgres:/docker-entrypoint-initdb.d:ro
    healthcheck:
      # By TCP, which the server does not offer while it is being set up.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, tjobs]
      interval: 3s
      start_period: 1m

  # Temporal is upgraded one minor version at a time, and its tools with it.
  temporal-schema:
    <<: *temporal-tools
    entrypoint: [sh, /etc/temporal/tjobs/update-schema.sh]
    environment:
      SQL_PASSWORD: ${TEMPORAL_DATABASE_PASSWORD:?set it in docker/.env}
    depends_on:
      postgres: { condition: service_healthy }

  temporal:
    image: temporalio/server:1.30.1
    restart: unless-stopped
    environment:
      DB: postgres12
      DB_PORT: "5432"
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: temporal
      POSTGRES_PWD: ${TEMPORAL_DATABASE_PASSWORD:?set it in docker/.env}
      BIND_ON_IP: 0.0.0.0
      TEMPORAL_BROADCAST_ADDRESS: 127.0.0.1
      DYNAMIC_CONFIG_FILE_PATH: /etc/temporal/tjobs/dynamicconfig.yaml
    networks: [database, temporal]
    volumes:
      - ./temporal:/etc/temporal/tjobs:ro
    depends_on:
      temporal-schema: { condition: service_completed_successfully }

  # Fails, and is started again, until the server answers.
  temporal-namespace:
    <<: *temporal-tools
    entrypoint:
      - sh
      - -c
      - temporal operator namespace describe --namespace default || temporal operator namespace create --namespace default
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    depends_on: [temporal]

  temporal-ui:
    image: temporalio/ui:2.49.1
    restart: unless-stopped
    environment:
      TEMPORAL_ADDRESS: temporal:7233
    networks: [temporal]
    ports: ["127.0.0.1:8233:8080"]

  scheduler-1: *scheduler
  scheduler-2: *scheduler

  console:
    <<: *owner
    hostname: console
    command: [tjobs, console, --address, 0.0.0.0, --port, "8080"]
    ports: ["127.0.0.1:8080:8080"]
    healthcheck:
      <<: *ready
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8080/readyz"]

  # Hands the agent its key, so that the agent needs no way to the database.
  agent-key:
    <<: *owner
    restart: "no"
    user: root
    command: [sh, -c, "umask 077 && tjobs keys >/var/lib/tjobs-agent/key"]
    volumes:
      - agent:/var/lib/tjobs-agent

  agent:
    <<: *tjobs
    user: root
    command:
      - sh
      - -c
      - >-
        TJOBS_INSTANCE_KEY=$$(cat /var/lib/tjobs-agent/key)
        exec tjobs agent --machine agent --machine localhost --metrics 0.0.0.0:9464
    environment:
      TJOBS_HOME: /var/lib/tjobs-agent
      TEMPORAL_ADDRESS: temporal:7233
    networks: [temporal]
    volumes:
      - agent:/var/lib/tjobs-agent
    healthcheck: *ready
    depends_on:
      agent-key: { condition: service_completed_successfully }

networks:
  database:
  temporal:

volumes:
  postgres:
  agent:
