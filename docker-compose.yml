# Needs POSTGRES_PASSWORD and BEARINGLIFE_ADMIN_TOKEN in .env: see docs/operations.md.
name: bearinglife

x-bearinglife: &bearinglife
  build: .
  init: true
  environment:
    BEARINGLIFE_DATABASE_URL: postgresql://bearinglife@postgres/bearinglife
    # Outside the URL, so that any character may be in it.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    BEARINGLIFE_BROKER_URL: redis://redis:6379/0
    BEARINGLIFE_ADMIN_TOKEN: ${BEARINGLIFE_ADMIN_TOKEN:?set it in .env, with 16 characters or more}
    # Where people reach the service, for sign-in links.
    BEARINGLIFE_URL: ${BEARINGLIFE_URL:-http://${BEARINGLIFE_LISTEN:-127.0.0.1:8000}}
    # An empty one keeps its default.
    BEARINGLIFE_BROKER_PREFIX: ${BEARINGLIFE_BROKER_PREFIX:-}
    BEARINGLIFE_LEASE_SECONDS: ${BEARINGLIFE_LEASE_SECONDS:-}
    BEARINGLIFE_LOG_LEVEL: ${BEARINGLIFE_LOG_LEVEL:-}
    BEARINGLIFE_MAX_QUEUED_JOBS: ${BEARINGLIFE_MAX_QUEUED_JOBS:-}
    BEARINGLIFE_REQUESTS_PER_MINUTE: ${BEARINGLIFE_REQUESTS_PER_MINUTE:-}
    BEARINGLIFE_STALL_SECONDS: ${BEARINGLIFE_STALL_SECONDS:-}
    BEARINGLIFE_TRUSTED_PROXIES: ${BEARINGLIFE_TRUSTED_PROXIES:-}

x-running: &running
  <<: *bearinglife
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    migrate:
      condition: service_completed_successfully
    redis:
      condition: service_healthy

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    command: ["postgres", "-c", "max_connections=300", "-c", "jit=off"]
    environment:
      POSTGRES_USER: bearinglife
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, since the image's first start answers on the socket before it is done.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "bearinglife"]
      interval: 5s
      retries: 20

  redis:
    image: redis:7
    restart: unless-stopped
    # It holds only job ids, which PostgreSQL can send again.
    command: ["redis-server", "--save", ""]
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
      retries: 20

  migrate:
    <<: *bearinglife
    command: ["bearinglife", "migrate"]
    depends_on:
      postgres:
        condition: service_healthy

  api:
    <<: *running
    command: ["bearinglife", "api", "--host", "0.0.0.0", "--port", "8000"]
    # The largest import must be able to finish.
    stop_grace_period: 320s
    ports:
      - "${BEARINGLIFE_LISTEN:-127.0.0.1:8000}:8000"
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request; urllib.request.urlopen("http://127.0.0.1:8000/health", timeout=8)
      interval: 10s
      timeout: 10s
      start_period: 60s

  worker:
    <<: *running
    command: ["bearinglife", "worker", "--processes", "2"]
    healthcheck:
      test: ["CMD", "bearinglife", "worker", "--check"]
      interval: 60s
      timeout: 30s
      start_period: 60s

volumes:
  postgres:
