# Secrets come from the environment, or from a file named .env beside this one. See docs/deployment.md.
name: kuiki

x-kuiki: &kuiki
  image: kuiki
  pull_policy: never
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes: ["data:/data"]
  environment:
    KUIKI_SECRET_KEY: ${KUIKI_SECRET_KEY:?set it in .env}
    KUIKI_ALLOWED_HOSTS: ${KUIKI_ALLOWED_HOSTS:?set it in .env}
    KUIKI_PLAIN_HTTP: ${KUIKI_PLAIN_HTTP:-false}
    KUIKI_PROXY_COUNT: ${KUIKI_PROXY_COUNT:-}
    KUIKI_LANGUAGE: ${KUIKI_LANGUAGE:-ja}
    KUIKI_LOG_LEVEL: ${KUIKI_LOG_LEVEL:-WARNING}
    KUIKI_API_REQUESTS_PER_MINUTE: ${KUIKI_API_REQUESTS_PER_MINUTE:-3000}
    DATABASE_URL: postgres://kuiki:${KUIKI_DATABASE_PASSWORD:?set it in .env}@postgres:5432/kuiki
    # Under Celery's own name, which the worker's health check reads too.
    CELERY_BROKER_URL: redis://:${KUIKI_BROKER_PASSWORD:?set it in .env}@redis:6379/0
    # gunicorn's number of processes.
    WEB_CONCURRENCY: ${KUIKI_WEB_PROCESSES:-2}
  depends_on:
    setup: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

services:
  setup:
    <<: *kuiki
    build: .
    command: [kuiki, setup]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *kuiki
    ports: ["${KUIKI_LISTEN:-127.0.0.1:8000}:8000"]
    healthcheck:
      test: [CMD, python, -c, "import http.client, sys; server = http.client.HTTPConnection('127.0.0.1:8000'); server.request('GET', '/health/ready/'); sys.exit(server.getresponse().status != 200)"]
      interval: 30s
      timeout: 10s
      start_period: 60s

  # A worker runs one job at a time.
  worker:
    <<: *kuiki
    command: [celery, --app, kuiki.config, worker, --concurrency, "1", --without-gossip, --without-mingle]
    deploy:
      replicas: ${KUIKI_WORKERS:-2}
    stop_grace_period: 2m
    healthcheck:
      test: [CMD-SHELL, "celery inspect ping --timeout 10 --destination celery@$$HOSTNAME"]
      interval: 60s
      timeout: 30s
      start_period: 60s

  postgres:
    image: postgres:15
    restart: unless-stopped
    shm_size: 256m
    environment:
      POSTGRES_USER: kuiki
      POSTGRES_DB: kuiki
      POSTGRES_PASSWORD: ${KUIKI_DATABASE_PASSWORD:?set it in .env}
    volumes: ["postgres:/var/lib/postgresql/data"]
    healthcheck:
      # Over TCP, because the server that the image starts to create the database listens only on a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, kuiki]
      interval: 5s
      start_period: 60s

  # Jobs are kept in the database, so Redis keeps nothing on disk.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --requirepass, "${KUIKI_BROKER_PASSWORD:?set it in .env}", --save, ""]
    environment:
      REDISCLI_AUTH: ${KUIKI_BROKER_PASSWORD:?set it in .env}
    healthcheck:
      test: [CMD-SHELL, "redis-cli -p 6379 ping | grep PONG"]
      interval: 5s

volumes:
  data:
  postgres:
