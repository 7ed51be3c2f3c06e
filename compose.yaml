# Untested: this file has never been run. docs/installing.md says how to use it.
x-deckwise: &deckwise
  build: .
  init: true
  restart: unless-stopped
  # Longer than DECKWISE_DRAIN_SECONDS.
  stop_grace_period: 30s
  environment:
    DATABASE_URL: postgresql://deckwise:${POSTGRES_PASSWORD:?set it to letters and digits}@database/deckwise
  depends_on:
    database:
      condition: service_healthy

services:
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: deckwise
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to letters and digits}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # By TCP: the server that sets up a new volume answers on its socket, and then stops.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=deckwise]
      interval: 5s
      retries: 24

  server:
    <<: *deckwise
    command: [serve, --threads, '0']
    ports:
      - '127.0.0.1:4000:4000'
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:4000/health').then(({ ok }) => process.exit(ok ? 0 : 1))"]
      start_period: 60s

  worker:
    <<: *deckwise
    command: [worker, --threads, '1']

volumes:
  database:
