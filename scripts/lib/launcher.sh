# shellcheck shell=bash
# What each of the launcher's Java options is worth, by undoing one at a time. Source it after lab.sh.
# shellcheck disable=SC2154 # lab.sh sets the variables

middle() { sort -n "$1" | awk '{ value[NR] = $1 } END { print value[int((NR + 1) / 2)] }'; }

# measure_launch FILE_PREFIX: appends one sample to each of three files.
measure_launch() {
  local TIMEFORMAT=%3R
  { time inside a "$root/packaging/refrain" bypass status --lan lan --wan wan >/dev/null; } 2>>"$1.start"
  spawn a a "$root/packaging/refrain" compressor --lan lan --wan wan --name a --run-dir "$lab_dir/run" --dictionary 16M
  box_pids=($!)
  spawn b b "$root/packaging/refrain" decompressor --lan lan --wan wan --name b --run-dir "$lab_dir/run" --dictionary 16M
  box_pids+=($!)
  await a grep -q 'outbound.*\bup\b' "$lab_dir/a.log"
  client_curl --output /dev/null "http://$server_address/noise"
  awk '/^VmHWM/ { print int($2 / 1024) }' "/proc/${box_pids[0]}/status" >>"$1.memory"
  awk -v hertz="$(getconf CLK_TCK)" '{ print ($14 + $15) / hertz }' "/proc/${box_pids[0]}/stat" >>"$1.cpu"
  stop_refrain_boxes
}

bench_launcher() {
  local variant home
  local names=('As shipped' 'No class archive' 'Both compilers for brief commands' 'G1 collector' "Java's own initial heap")
  local options=('' '' -XX:TieredStopAtLevel=4 '-XX:-UseSerialGC -XX:+UseG1GC' -Xms0)
  "$root/scripts/build"
  lab_open 1gbit
  mkdir "$lab_dir/site" "$lab_dir/bare"
  ln -s "$root"/cli/target/{refrain-cli.jar,lib} "$lab_dir/bare"
  head -c 100M /dev/urandom >"$lab_dir/site/noise"
  start_web_server "$lab_dir/site"
  for _ in 1 2 3; do
    for variant in "${!names[@]}"; do
      if ((variant == 1)); then home=$lab_dir/bare; else home=$root/cli/target; fi
      REFRAIN_HOME=$home REFRAIN_JAVA_OPTS=${options[variant]} measure_launch "$lab_dir/$variant"
    done
  done
  printf "| Java options | 'refrain bypass', s | Compressor's peak memory, MB | Its CPU time, s |\n|---|---|---|---|\n"
  for variant in "${!names[@]}"; do
    echo "| ${names[variant]} | $(middle "$lab_dir/$variant.start") | $(middle "$lab_dir/$variant.memory") | $(middle "$lab_dir/$variant.cpu") |"
  done
}
