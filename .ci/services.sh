# Uses the PostgreSQL and Redis named in CI_DATABASE_URL and CI_BROKER_URL. Without those it
# starts throw-away servers of its own, so that a run depends on nothing and disturbs nothing.
source scripts/prepare.sh

free_port() {
  python3 -c 'import socket; print(socket.create_server(("127.0.0.1", 0)).getsockname()[1])'
}

need_services() {
  SERVICES=$(mktemp -d)
  trap stop_services EXIT
  command -v redis-server >/dev/null || need_packages redis-server # the fault tests stop their own
  [[ -n ${CI_DATABASE_URL:-} ]] || start_postgresql
  [[ -n ${CI_BROKER_URL:-} ]] || start_redis
}

# PostgreSQL refuses to run as root.
as_database_owner() {
  if ((EUID == 0)); then (cd / && runuser -u postgres -- "$@"); else "$@"; fi
}

start_postgresql() {
  compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || need_packages postgresql
  PG_BIN=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -n 1)
  local port
  port=$(free_port)
  ((EUID != 0)) || chown postgres "$SERVICES"
  as_database_owner "$PG_BIN/initdb" -D "$SERVICES/pg" -U stillbook -A trust -E UTF8 \
    --locale=C.UTF-8 >/dev/null
  as_database_owner "$PG_BIN/pg_ctl" -D "$SERVICES/pg" -l "$SERVICES/pg.log" -w \
    -o "-p $port -k $SERVICES -c listen_addresses=127.0.0.1 -c fsync=off" start >/dev/null
  CI_DATABASE_URL=postgres://stillbook@127.0.0.1:$port/postgres
}

start_redis() {
  local port
  port=$(free_port)
  redis-server --bind 127.0.0.1 --port "$port" --save "" --dir "$SERVICES" >"$SERVICES/redis.log" &
  REDIS_PID=$!
  CI_BROKER_URL=redis://127.0.0.1:$port/0
}

stop_services() {
  [[ -z ${REDIS_PID:-} ]] || kill "$REDIS_PID"
  [[ -z ${PG_BIN:-} ]] || as_database_owner "$PG_BIN/pg_ctl" -D "$SERVICES/pg" -m fast stop >/dev/null
  rm -rf "$SERVICES"
}
