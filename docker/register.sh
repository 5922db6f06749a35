# Shared by the steps that register connectors. The defaults are those of docker-compose.yml.
: "${CONNECT:=http://connect:8083}" "${KAFKA:=kafka:19092}" "${STORES:=/var/lib/sediment}"
: "${QUERY_HOST:=0.0.0.0}"
config=$(dirname "$0")/../config

# is_registered FILE
is_registered() {
  curl -fs -o /dev/null "$CONNECT/connectors/$(jq -r .name "$config/$1")"
}

# register FILE OVERRIDES: registers an example from config/, with a JSON object laid over it.
register() {
  settings=$(jq --argjson overrides "$2" '.config + $overrides' "$config/$1")
  # A worker answers 409 while it rebalances, which each new connector makes it do.
  curl -sS --fail-with-body --retry 5 --retry-all-errors -X PUT \
    -H 'Content-Type: application/json' --data-binary "$settings" \
    "$CONNECT/connectors/$(jq -r .name "$config/$1")/config"
  echo
}

# register_sink FILE STORE PORT
register_sink() {
  register "$1" "$(jq -n --arg kafka "$KAFKA" --arg dir "$STORES/$2" --arg host "$QUERY_HOST" \
    --arg port "$3" '{
      "kafka.bootstrap.servers": $kafka,
      "store.dir": $dir,
      "query.host": $host,
      "query.port": $port,
      "query.allow.anonymous": "true",
      "query.allowed.hosts": "connect"
    }')"
}
