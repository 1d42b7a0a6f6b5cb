# shellcheck shell=bash
# Captures of the workloads, as they look on the server's cable.

# shellcheck source=scripts/lib/workloads.sh
source "$(dirname "${BASH_SOURCE[0]}")/workloads.sh"

recordings=$cache/workloads

open_workload_lab() {
  install_packages tcpdump
  lab_open 100mbit
  offloads_off server eth
  offloads_off client eth
  start_workload_servers
}

# capture_workload NAME DIR: runs it, and writes NAME.pcap (server to client) and NAME-both.pcap.
capture_workload() {
  local both=$lab_dir/both.pcap capturer
  rm -f "$lab_dir/tcpdump.log"
  spawn server tcpdump tcpdump -i eth -B 131072 -Z root -w "$both"
  capturer=$!
  await tcpdump grep -q 'listening on' "$lab_dir/tcpdump.log"
  "run_$1"
  # The kernel hands over a part-filled capture block only after a second.
  sleep 1.5
  kill "$capturer"
  wait "$capturer"
  grep -q '^0 packets dropped by kernel' "$lab_dir/tcpdump.log" || die "the capture of $1 lost frames; try on a quieter machine"
  mkdir -p "$2"
  tcpdump -r "$both" -Z root -w "$2/$1.pcap" "ether src $(inside server cat /sys/class/net/eth/address)" 2>/dev/null
  mv "$both" "$2/$1-both.pcap"
}

record_workloads() {
  local name
  open_workload_lab
  start_plain_boxes
  for name in "${workloads[@]}"; do
    capture_workload "$name" "$recordings"
    say "Recorded $recordings/$name.pcap ($(du -h "$recordings/$name.pcap" | cut -f1))"
  done
  # The live benchmarks send this as first-time text.
  (cd "$site" && each_page_once | xargs cat) >"$recordings/manual.html"
}

# compare_live_with_analysis SCHEME: runs each workload through fresh daemons, and analyzes a capture of that same run.
compare_live_with_analysis() {
  local name before sent
  install_packages jq
  "$root/scripts/build"
  open_workload_lab
  printf '| Workload | Sent, MB | Saved, by the WAN port | Saved, by analyze | When full, by analyze |\n|---|---|---|---|---|\n'
  for name in "${workloads[@]}"; do
    start_refrain_boxes --scheme "$@"
    before=$(wan_bytes)
    capture_workload "$name" "$lab_dir/captures"
    sent=$(($(wan_bytes) - before))
    stop_refrain_boxes
    "$root/scripts/refrain" analyze "$lab_dir/captures/$name.pcap" --scheme "$@" --json |
      jq -r --argjson sent "$sent" \
        '[.bytes / 1e6, 100 - 100 * $sent / .bytes, (.schemes[0] | .saved_percent, .saved_percent_when_full)] | @tsv' |
      awk -v name="$name" '{ printf "| %s | %.1f | %.1f%% | %.1f%% | %.1f%% |\n", name, $1, $2, $3, $4 }'
  done
}

# Records in a subshell, so that the lab is gone before a measurement starts.
ensure_recordings() { [[ -f $recordings/manual.html ]] || (record_workloads); }
