# POSTGRES_PASSWORD=$(openssl rand -hex 24) must be set, for example in a file named .env.
x-stillbook: &stillbook
  build: .
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://stillbook:${POSTGRES_PASSWORD:?choose a password}@postgres/stillbook
    CELERY_BROKER_URL: redis://redis:6379/0
    STILLBOOK_ALLOWED_HOSTS: ${STILLBOOK_ALLOWED_HOSTS:-127.0.0.1,localhost}
  volumes:
    - data:/data
  depends_on:
    postgres: {condition: service_healthy}
    redis: {condition: service_healthy}

services:
  web:
    <<: *stillbook
    command: >-
      sh -c "python manage.py migrate && python manage.py setup_link &&
      exec gunicorn config.wsgi --bind 0.0.0.0:8000 --workers 2 --threads 4"
    ports:
      - 127.0.0.1:8000:8000

  worker:
    <<: *stillbook
    command: celery -A config worker --concurrency 2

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
