# Needs POSTGRES_PASSWORD and ESCALA_PUBLIC_URL in a file named .env: see docs/operations.md.
name: escala

x-escala: &escala
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["data:/data"]
  env_file: .env
  environment:
    DATABASE_URL: postgres://escala@postgres:5432/escala
    # Kept out of the address, where it would need percent-encoding.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Choose a database password in .env}
    REDIS_URL: redis://redis:6379/0
    ESCALA_PUBLIC_URL: ${ESCALA_PUBLIC_URL:?Put the address that people will type in .env}
  depends_on:
    postgres:
      condition: service_healthy
    redis:
      condition: service_started

services:
  web:
    <<: *escala
    command: [serve, --host, 0.0.0.0]
    ports: ["${ESCALA_LISTEN:-127.0.0.1:8000}:8000"]
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import urllib.request as web; web.urlopen("http://127.0.0.1:8000/healthz")
      start_period: 60s

  worker:
    <<: *escala
    command: [worker]
    cpu_shares: 128  # Pages come first.

  postgres:
    image: postgres:15-alpine
    restart: unless-stopped
    environment:
      POSTGRES_USER: escala
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Choose a database password in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, escala]
      interval: 3s
      retries: 20

  # It keeps nothing on disk: the database is the truth about jobs.
  redis:
    image: redis:7-alpine
    restart: unless-stopped
    command: [redis-server, --save, ""]

volumes:
  data:
  postgres:
