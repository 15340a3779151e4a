# Put POSTGRES_PASSWORD in a file named .env beside this one. See docs/running.md.
services:
  app:
    build: .
    init: true
    restart: unless-stopped
    command: ["mpe", "serve", "--host", "0.0.0.0", "--port", "8000"]
    environment:
      DATABASE_URL: postgres://mpe@db:5432/mpe
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
      MPE_URL: ${MPE_URL:-}
      MPE_TIME_ZONE: ${MPE_TIME_ZONE:-UTC}
      MPE_SECRET_KEY: ${MPE_SECRET_KEY:-}
      MPE_SESSION_HOURS: ${MPE_SESSION_HOURS:-}
      MPE_RENDER_WORKERS: ${MPE_RENDER_WORKERS:-}
      MPE_RENDER_SECONDS: ${MPE_RENDER_SECONDS:-}
      MPE_SMTP_HOST: ${MPE_SMTP_HOST:-}
      MPE_SMTP_PORT: ${MPE_SMTP_PORT:-}
      MPE_SMTP_SECURITY: ${MPE_SMTP_SECURITY:-}
      MPE_SMTP_USER: ${MPE_SMTP_USER:-}
      MPE_SMTP_PASSWORD: ${MPE_SMTP_PASSWORD:-}
      MPE_MAIL_FROM: ${MPE_MAIL_FROM:-}
      # The port below is open to this machine alone, so only a proxy on it can connect.
      MPE_TRUSTED_PROXY: "*"
    ports:
      - "127.0.0.1:8000:8000"
    volumes:
      - backups:/backups
    depends_on:
      db:
        condition: service_healthy
    healthcheck:
      test: ["CMD", "python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/healthz')"]
      interval: 15s
      timeout: 10s
      start_period: 60s

  db:
    image: postgres:15-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: mpe
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "mpe"]
      interval: 5s
      retries: 20

volumes:
  database:
  backups:
