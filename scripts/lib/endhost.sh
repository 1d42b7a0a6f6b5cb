# shellcheck shell=bash
# Pack and the proxy on real content and programs. Source it after workloads.sh.
# shellcheck disable=SC2154 # lab.sh and workloads.sh set the variables

bench_pack() {
  install_packages xz-utils brotli zstd
  manuals=$(mktemp -d -t refrain-pack.XXXXXX)
  trap 'rm -rf "$manuals"' EXIT
  unpack_package python3.11-doc "$manuals"
  unpack_package openjdk-17-doc "$manuals"
  java_bench pack --scratch "$manuals" --python-docs "$manuals/usr/share/doc/python3.11/html" \
    --java-docs "$manuals/usr/share/doc/openjdk-17-jre-headless/api" "$@"
}

# start_proxy PORT: the server's port appears on the client's loopback. The array refrain holds the command.
start_proxy() {
  local link_address=$server_address:$(($1 + 10000)) shared=(--run-dir "$lab_dir/run" "${proxy_options[@]}")
  [[ -d $lab_dir/keys ]] || "${refrain[@]}" proxy credentials "$lab_dir/keys" >/dev/null
  rm -f "$lab_dir"/proxy-*.log
  spawn server proxy-server "${refrain[@]}" proxy server --listen "$link_address" --target "$server_address:$1" \
    --credentials "$lab_dir/keys/server.pem" "${shared[@]}"
  box_pids=($!)
  await proxy-server grep -q 'listening on' "$lab_dir/proxy-server.log"
  spawn client proxy-client "${refrain[@]}" proxy client --listen "127.0.0.1:$1" --server "$link_address" \
    --credentials "$lab_dir/keys/client.pem" "${shared[@]}"
  box_pids+=($!)
  await proxy-client grep -q 'listening on' "$lab_dir/proxy-client.log"
  await proxy-client grep -q 'is up' "$lab_dir/proxy-client.log"
}

proxy_figure() { "${refrain[@]}" stats --name proxy-client --run-dir "$lab_dir/run" --json | grep -oP "\"$1\":\K[-\d.]+"; }

# via_proxy COMMAND...: runs a workload against the client's end of the proxy.
via_proxy() { server_address=127.0.0.1 "$@"; }

curl_crowd() {
  local page pages arguments=()
  mapfile -t pages < <(each_page_once | head -200)
  for page in "${pages[@]}"; do
    arguments+=(--output "$lab_dir/fetched/$page" "http://127.0.0.1/$page")
  done
  start_proxy 80
  client_curl --no-progress-meter --create-dirs --parallel --parallel-immediate --parallel-max 200 "${arguments[@]}"
  for page in "${pages[@]}"; do
    cmp "$site/$page" "$lab_dir/fetched/$page"
  done
  [[ $(proxy_figure connections_opened) == 200 ]] || die "curl did not use 200 connections"
  echo "curl: 200 connections at once, every page identical"
  stop_refrain_boxes
}

sessions_are() {
  [[ $(sql server -At --command "select count(*) - 1 from pg_stat_activity where client_addr is not null") == "$1" ]]
}

# Each psql connects, and then waits at a gate until all have.
psql_crowd() {
  local number gate pids=() query="select n, md5(n::text) from generate_series(1, 2000) n;"
  start_proxy 5432
  exec {gate}>"$lab_dir/gate"
  flock "$gate"
  for number in {1..200}; do
    inside client flock --shared "$lab_dir/gate" echo "$query" | via_proxy sql client >"$lab_dir/rows-$number" &
    pids+=($!)
  done
  await proxy-client sessions_are 200
  flock --unlock "$gate"
  sql client <<<"$query" >"$lab_dir/rows"
  for number in {1..200}; do
    wait "${pids[number - 1]}"
    cmp "$lab_dir/rows" "$lab_dir/rows-$number"
  done
  echo "psql: 200 connections at once, every result identical"
  stop_refrain_boxes
}

# check_proxy_crowds COMMAND...: the command is Refrain's.
check_proxy_crowds() {
  refrain=("$@")
  proxy_options=()
  lab_open 1gbit
  start_plain_boxes
  site=$lab_dir/site
  publish_manual
  start_web_server "$site"
  start_database
  curl_crowd
  psql_crowd
}

measure_proxy_savings() {
  local name saved
  echo "| Workload | Payload bytes | Link bytes | Saved |"
  echo "|---|---|---|---|"
  for name in crawl web repeat update sql; do
    if [[ $name == sql ]]; then start_proxy 5432; else start_proxy 80; fi
    via_proxy "run_$name"
    saved=$(proxy_figure received_saved_percent)
    echo "| $name | $(proxy_figure received_payload_bytes) | $(proxy_figure received_wire_bytes) | $saved% |"
    [[ $name != crawl ]] || ((${saved%.*} >= 87)) || die "the crawl saves less than 87%"
    stop_refrain_boxes
  done
}

# bench_proxy OPTION...: the options go to both ends.
bench_proxy() {
  "$root/scripts/build"
  refrain=("$root/scripts/refrain")
  proxy_options=("$@")
  lab_open 100mbit
  start_plain_boxes
  start_workload_servers
  curl_crowd
  psql_crowd
  measure_proxy_savings
}
