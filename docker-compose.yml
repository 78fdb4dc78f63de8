# POSTGRES_PASSWORD=$(openssl rand -hex 24) must be set, for example in a file named .env.
x-stillbook: &stillbook
  build: .
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://stillbook:${POSTGRES_PASSWORD:?choose a password}@postgres/stillbook
    CELERY_BROKER_URL: redis://redis:6379/0
    STILLBOOK_SITE_URL: ${STILLBOOK_SITE_URL:-http://127.0.0.1:8000}
    STILLBOOK_MAIL_FROM: ${STILLBOOK_MAIL_FROM:-stillbook@localhost}
    EMAIL_URL: ${EMAIL_URL:-}
  volumes:
    - data:/data

x-after-migrating: &after-migrating
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

services:
  migrate:
    <<: *stillbook
    restart: "no"
    command: [sh, -c, stillbook migrate && stillbook setup_link]
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: [*stillbook, *after-migrating]
    command: [gunicorn, config.wsgi, --bind, "0.0.0.0:8000", --workers, "2", --threads, "4"]
    ports:
      - 127.0.0.1:8000:8000
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/ready/')"]
      interval: 15s
      start_period: 30s

  worker:
    <<: [*stillbook, *after-migrating]
    command: [celery, -A, config, worker, --concurrency, "2"]
    healthcheck:
      test: [CMD, sh, -c, "celery -A config inspect ping --timeout 10 -d celery@$$(hostname)"]
      interval: 60s
      timeout: 30s
      start_period: 30s

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: stillbook
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, stillbook]
      interval: 5s
      retries: 20

  redis:
    image: redis:7
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s
      retries: 20

volumes:
  data:
  postgres:
