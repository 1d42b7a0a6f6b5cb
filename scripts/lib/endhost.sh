# shellcheck shell=bash
# What the benchmarks of pack and the proxy run on. scripts/bench sources this after the lab.

bench_pack() {
  install_packages xz-utils brotli zstd
  manuals=$(mktemp -d -t refrain-pack.XXXXXX)
  trap 'rm -rf "$manuals"' EXIT
  unpack_package python3.11-doc "$manuals"
  unpack_package openjdk-17-doc "$manuals"
  java_bench pack --scratch "$manuals" --python-docs "$manuals/usr/share/doc/python3.11/html" \
    --java-docs "$manuals/usr/share/doc/openjdk-17-jre-headless/api" "$@"
}
