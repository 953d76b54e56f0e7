# PostgreSQL, one scheduler with the dashboard, and two workers.
#   POSTGRES_PASSWORD=... docker compose -f deploy/compose.yaml up
name: batchval

x-batchval: &batchval
  build: { context: .., dockerfile: deploy/Dockerfile }
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    postgres: { condition: service_healthy }

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    command: [postgres, -c, max_connections=200]
    environment:
      POSTGRES_USER: batchval
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD}
    ports: ["127.0.0.1:5433:5432"]
    volumes: ["data:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, batchval]
      interval: 5s

  serve:
    <<: *batchval
    # On the host's own loopback, because without sign-in only direct local requests are served.
    network_mode: host
    command: [serve]
    environment:
      ConnectionStrings__Valuation: Host=127.0.0.1;Port=5433;Database=batchval;Username=batchval;Password=${POSTGRES_PASSWORD}

  worker:
    <<: *batchval
    command: [worker]
    deploy: { replicas: 2 }
    environment:
      ConnectionStrings__Valuation: Host=postgres;Database=batchval;Username=batchval;Password=${POSTGRES_PASSWORD}

volumes:
  data:
