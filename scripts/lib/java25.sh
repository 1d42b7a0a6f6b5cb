# shellcheck shell=bash
# A Java 25 for the tests, which Debian 12 does not package. Source it after system.sh.
# shellcheck disable=SC2154 # system.sh sets the variables

# Leaves one at $cache/java25: a link to the machine's own, or else to Debian 13's.
provide_java25() {
  local release
  [[ -x $cache/java25/bin/java ]] && return
  mkdir -p "$cache"
  release=$(grep -lsE '^JAVA_VERSION="25[."]' /usr/lib/jvm/*/release | sed -n 1p) || true
  if [[ -n $release ]]; then
    ln -sfn "${release%/release}" "$cache/java25"
  else
    unpack_java25
  fi
}

# download_from_debian13 DIR PACKAGE...: apt keeps its lists in DIR, so the machine's own sources stay as they are.
download_from_debian13() {
  local options=(-qq -o "Dir::Etc::SourceList=$1/sources.list" -o Dir::Etc::SourceParts=- -o "Dir::State::Lists=$1/lists"
    -o "Dir::Cache=$1" -o Dir::State::Status=/dev/null -o Acquire::Languages=none) mirror
  mirror=$(debian_mirror)
  echo "deb [signed-by=/usr/share/keyrings/debian-archive-keyring.gpg] $mirror trixie main" >"$1/sources.list"
  mkdir -p "$1/lists/partial"
  chown -R _apt "$1"
  (cd "$1" && apt-get "${options[@]}" update && apt-get "${options[@]}" download "${@:2}") >&2 ||
    die "could not download $2 from Debian 13; see apt's message above"
}

# It needs Debian 13's C library, which is unpacked beside it: installing that would upgrade the machine.
unpack_java25() {
  local tree=$cache/debian13 scratch package home libraries link
  say "Downloading Java 25..."
  install_packages debian-archive-keyring patchelf
  scratch=$(mktemp -d)
  download_from_debian13 "$scratch" openjdk-25-jre-headless libc6 libgcc-s1 libstdc++6 zlib1g
  rm -rf "$tree"
  for package in "$scratch"/*.deb; do
    dpkg-deb --extract "$package" "$tree"
  done
  rm -r "$scratch"
  # Its settings are links into /etc.
  while IFS= read -rd '' link; do
    ln -sfn "$tree$(readlink "$link")" "$link"
  done < <(find "$tree" -lname '/*' -print0)
  home=$tree/usr/lib/jvm/java-25-openjdk-$(dpkg --print-architecture)
  libraries=$(dirname "$tree"/usr/lib/*/libc.so.6)
  for link in "$home"/{bin/java,lib/jspawnhelper}; do
    patchelf --set-interpreter "$libraries/$(basename "$(patchelf --print-interpreter "$link")")" "$link"
    patchelf --force-rpath --set-rpath "$home/lib:$libraries" "$link"
  done
  "$home/bin/java" --version >/dev/null || die "Debian 13's Java 25 does not start; see its message above"
  ln -sfn "$home" "$cache/java25"
}
