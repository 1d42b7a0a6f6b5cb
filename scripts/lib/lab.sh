# shellcheck shell=bash
# Two sites and a slow link, in network namespaces that exist only while the calling script runs:
#
#   server [eth] --- [lan] a [wan] --- [a] carrier [b] --- [wan] b [lan] --- [eth] client
#   192.0.2.1                           bridge, shaped                       192.0.2.2

# shellcheck source=scripts/lib/system.sh
source "$(dirname "${BASH_SOURCE[0]}")/system.sh"

server_address=192.0.2.1
lab_name=refrain-$$
lab_namespaces=()
box_pids=()

# inside NAMESPACE COMMAND...
inside() { ip netns exec "$lab_name-$1" "${@:2}"; }

# The process that writes each log.
declare -gA spawned

# spawn NAMESPACE LOG COMMAND...: starts the command in the background, leaving its id in $!.
spawn() {
  ip netns exec "$lab_name-$1" "${@:3}" >"$lab_dir/$2.log" 2>&1 &
  spawned[$2]=$!
}

has_ended() { [[ -v spawned[$1] ]] && ! kill -0 "${spawned[$1]}" 2>/dev/null; }

# await LOG COMMAND...: waits up to 30 seconds for the command to succeed, and shows the log if it never does.
await() {
  local deadline=$((SECONDS + 30))
  until "${@:2}" >/dev/null 2>&1; do
    if ((SECONDS > deadline)) || has_ended "$1"; then
      cat "$lab_dir/$1.log" >&2
      die "$1 did not come up; its output is above"
    fi
    sleep 0.1
  done
}

# lab_open RATE: builds the line, with nothing yet forwarding in the boxes a and b.
lab_open() {
  lab_dir=$(mktemp -d -t refrain-lab.XXXXXX)
  chmod 755 "$lab_dir"
  trap lab_close EXIT
  trap 'exit 130' INT
  trap 'exit 143' TERM HUP
  local name port
  for name in server a carrier b client; do
    ip netns add "$lab_name-$name" || die "cannot make a network namespace; use a virtual machine or a privileged container"
    lab_namespaces+=("$name")
    inside "$name" sysctl -qew net.ipv6.conf.default.disable_ipv6=1
    inside "$name" ip link set lo up
  done
  cable server eth a lan
  cable a wan carrier a
  cable carrier b b wan
  cable b lan client eth
  inside server ip address add "$server_address/24" dev eth
  inside client ip address add 192.0.2.2/24 dev eth
  join_ports carrier a b
  for port in a b; do
    # A real line carries single frames, so the byte counts must include every frame's headers.
    offloads_off carrier "$port"
    inside carrier tc qdisc add dev "$port" root tbf rate "$1" burst 16k latency 50ms
  done
}

lab_close() {
  trap '' INT TERM HUP
  local name
  for name in "${lab_namespaces[@]}"; do
    ip netns pids "$lab_name-$name" | xargs -r kill 2>/dev/null || true
  done
  wait 2>/dev/null
  for name in "${lab_namespaces[@]}"; do
    ip netns delete "$lab_name-$name"
  done
  rm -rf "$lab_dir"
}

# cable NAMESPACE PORT NAMESPACE PORT
cable() {
  ip link add name "$2" netns "$lab_name-$1" type veth peer name "$4" netns "$lab_name-$3"
  inside "$1" ip link set dev "$2" up
  inside "$3" ip link set dev "$4" up
}

# offloads_off NAMESPACE PORT
offloads_off() { inside "$1" ethtool -K "$2" tx off sg off tso off gso off gro off >/dev/null; }

# join_ports NAMESPACE PORT PORT: with a kernel bridge.
join_ports() {
  inside "$1" ip link add name plain up type bridge mcast_snooping 0
  inside "$1" ip link set dev "$2" master plain
  inside "$1" ip link set dev "$3" master plain
}

start_plain_boxes() {
  join_ports a lan wan
  join_ports b lan wan
}

stop_plain_boxes() {
  inside a ip link delete plain
  inside b ip link delete plain
}

# start_refrain_boxes OPTION...: compresses from server to client, and returns once the two ends have met.
start_refrain_boxes() {
  spawn a compressor "$root/scripts/refrain" compressor --lan lan --wan wan --name a --run-dir "$lab_dir/run" "$@"
  box_pids=($!)
  spawn b decompressor "$root/scripts/refrain" decompressor --lan lan --wan wan --name b --run-dir "$lab_dir/run" "$@"
  box_pids+=($!)
  await compressor box_is_up a
}

stop_refrain_boxes() {
  kill "${box_pids[@]}"
  wait "${box_pids[@]}" || true
}

# box_stats BOX OPTION...
box_stats() { "$root/scripts/refrain" stats --name "$1" --run-dir "$lab_dir/run" "${@:2}"; }

box_is_up() { box_stats "$1" --json | grep -qi '"state": *"up"'; }

# The bytes that have crossed the link towards the client, by the kernel's count.
wan_bytes() { inside b cat /sys/class/net/wan/statistics/rx_bytes; }

# start_web_server DIR: nginx serves the folder over HTTP, and over HTTPS with the certificate $lab_dir/server.crt.
start_web_server() {
  install_packages openssl libpcre2-8-0
  unpack_package nginx "$lab_dir/nginx"
  openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN=lab \
    -addext "subjectAltName=IP:$server_address" -keyout "$lab_dir/server.key" -out "$lab_dir/server.crt" 2>/dev/null
  cat >"$lab_dir/nginx.conf" <<CONF
daemon off;
user root;
pid $lab_dir/nginx.pid;
events {}
http {
  types { text/html html; text/css css; application/vnd.debian.binary-package deb; application/x-tar tar; }
  default_type application/octet-stream;
  access_log off;
  sendfile on;
  tcp_nopush on;
  $(for kind in client_body proxy fastcgi uwsgi scgi; do echo "${kind}_temp_path $lab_dir/nginx/$kind;"; done)
  server {
    listen 80;
    listen 443 ssl;
    ssl_certificate $lab_dir/server.crt;
    ssl_certificate_key $lab_dir/server.key;
    root $1;
  }
}
CONF
  spawn server nginx "$lab_dir/nginx/usr/sbin/nginx" -e stderr -c "$lab_dir/nginx.conf"
  await nginx inside server curl --noproxy '*' --head "http://$server_address/"
}

# client_curl ARGUMENT...
client_curl() {
  inside client curl --noproxy '*' --silent --show-error --fail --fail-early --max-time 60 \
    --cacert "$lab_dir/server.crt" "$@"
}
