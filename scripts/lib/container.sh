# shellcheck shell=bash
# Turns box a of the lab into a fresh Debian system under its own systemd. Source it after lab.sh.
# shellcheck disable=SC2154 # lab.sh sets the variables

# fresh_root DEB: prints the path of a cached minimal system, with systemd and the package's declared dependencies.
fresh_root() {
  local depends tree
  depends=$(dpkg-deb --field "$1" Depends)
  tree=$cache/roots/$(cksum <<<"$depends" | cut -d' ' -f1)
  if [[ ! -d $tree ]]; then
    say "Making a fresh Debian root, which takes a few minutes the first time..."
    mkdir -p "$cache/roots"
    rm -rf --one-file-system "$tree.partial"
    mmdebstrap --quiet --variant=apt --include=systemd,dbus --dpkgopt=force-unsafe-io \
      --aptopt="$(apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date; echo '// as on the host')" \
      --customize-hook="chroot \"\$1\" apt-get satisfy -qq -y --no-install-recommends '$depends' >/dev/null" \
      bookworm "$tree.partial" "${DEBIAN_MIRROR:-$(debian_mirror)}" >&2 || die "could not make the root"
    mv "$tree.partial" "$tree"
  fi
  echo "$tree"
}

# in_box COMMAND...
in_box() { nsenter --target "$box_init" --all env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin "$@"; }

box_has_booted() {
  box_init=$(pgrep --parent "$container" --exact systemd) && [[ $(in_box systemctl is-system-running) =~ running|degraded ]]
}

# boot_box: starts the system in $box_root.
boot_box() {
  systemd-nspawn --boot --quiet --register=no --keep-unit --console=passive --link-journal=no --resolv-conf=off \
    --directory "$box_root" --machine "$lab_name" --network-namespace-path "/run/netns/$lab_name-a" \
    --capability CAP_NET_ADMIN >"$lab_dir/container.log" 2>&1 &
  container=$!
  trap 'halt_box; lab_close' EXIT
  await container box_has_booted
}

halt_box() {
  kill "$container" 2>/dev/null || true
  wait "$container" || true
  trap lab_close EXIT
}
