# shellcheck shell=bash
# Two workloads in which headers weigh most and both directions count: a call, and a browser on HTTPS.

# shellcheck source=scripts/lib/record.sh
source "$(dirname "${BASH_SOURCE[0]}")/record.sh"

readonly call_seconds=30
readonly browsed_pages=40

# speak NAMESPACE PEER TEXT: repeats the text as Opus over RTP, 50 packets a second, from the port that the peer sends to.
speak() {
  inside "$1" ffmpeg -nostdin -loglevel error -f lavfi -i "flite=text=$3" -af aloop=-1:1000000,aresample=48000,asetnsamples=960,arealtime \
    -t $call_seconds -c:a libopus -application voip -b:a 16k -f rtp "rtp://$2:5004?localrtpport=5004" >/dev/null
}

run_call() {
  speak server 192.0.2.2 "The ship reaches port on Tuesday and needs fuel and water" &
  local other=$!
  speak client "$server_address" "Understood. The berth is free from six in the morning"
  wait "$other"
}

# Chromium loads each page with its styles, scripts and images.
run_browse() {
  awk -v pages=$browsed_pages 'NR <= pages { print "<iframe src=\"" $2 "\"></iframe>" }' "$lab_dir/pages" >"$site/tour.html"
  inside client timeout 300 chromium --headless --no-sandbox --no-proxy-server --disable-background-networking \
    --ignore-certificate-errors --user-data-dir="$lab_dir/browser" --dump-dom "https://$server_address/tour.html" \
    >/dev/null 2>"$lab_dir/chromium.log" || die "the browser failed: $(tail -n 3 "$lab_dir/chromium.log")"
}

record_conversations() {
  local name
  install_packages tcpdump chromium ffmpeg
  lab_open 100mbit
  offloads_off server eth
  offloads_off client eth
  site=$lab_dir/site
  publish_manual
  start_plain_boxes
  start_web_server "$site"
  for name in browse call; do
    capture_workload "$name" "$recordings"
    say "Recorded $recordings/$name-both.pcap ($(du -h "$recordings/$name-both.pcap" | cut -f1))"
  done
}

ensure_conversations() { [[ -f $recordings/call-both.pcap ]] || (record_conversations); }
