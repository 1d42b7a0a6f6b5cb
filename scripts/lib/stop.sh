# shellcheck shell=bash
# How long a daemon takes to end after SIGTERM. Source it after lab.sh.
# shellcheck disable=SC2154 # lab.sh sets the variables

bench_stop() {
  local mode start_ns elapsed_ms longest_ms slow=
  "$root/scripts/build"
  lab_open 1gbit
  printf '| --fail-mode | Longest of five stops, ms |\n|---|---|\n'
  for mode in closed open; do
    longest_ms=0
    for _ in 1 2 3 4 5; do
      start_refrain_boxes --fail-mode "$mode"
      start_ns=$(date +%s%N)
      kill "${box_pids[0]}"
      wait "${box_pids[0]}" || die "the daemon ended with status $?"
      elapsed_ms=$((($(date +%s%N) - start_ns) / 1000000))
      longest_ms=$((elapsed_ms > longest_ms ? elapsed_ms : longest_ms))
      box_pids=("${box_pids[1]}")
      stop_refrain_boxes
    done
    echo "| $mode | $longest_ms |"
    ((longest_ms < 1000)) || slow=yes
  done
  [[ -z $slow ]] || die "a stop took a second or more"
}
