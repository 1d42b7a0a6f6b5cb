# shellcheck shell=bash
# What every script needs of the machine: messages, root, and Debian packages.

root=$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")
root=${root%/scripts/lib}
cache=${REFRAIN_CACHE:-$root/.cache}
# An ordinary user's PATH lacks ip, tc and ethtool.
PATH=$PATH:/usr/sbin:/sbin

say() { echo "$*" >&2; }

die() {
  say "${0##*/}: $*"
  exit 1
}

# become_root ARGUMENT...: runs the calling script again under sudo, unless this is root already.
become_root() {
  ((EUID == 0)) && return
  command -v sudo >/dev/null || die "network namespaces need root; run this as root"
  say "Network namespaces need root; continuing under sudo."
  exec sudo --preserve-env=CI,JAVA_HOME,REFRAIN_CACHE,REFRAIN_CAPTURES,REFRAIN_TRACES "$0" "$@"
}

refresh_package_lists() {
  [[ -v package_lists_fresh ]] && return
  command -v apt-get >/dev/null || die "apt-get is missing; the lab takes its tools and content from Debian 12"
  apt-get update -qq >&2 || say "Some package lists could not be refreshed; trying with the others."
  package_lists_fresh=yes
}

# Prints the address from which this machine takes Debian's packages.
debian_mirror() {
  refresh_package_lists
  # shellcheck disable=SC2016 # apt fills it in
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p | grep . || die "apt has no source of Debian's packages"
}

install_packages() {
  local package missing=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  say "Installing ${missing[*]}..."
  refresh_package_lists
  DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends -o DPkg::Lock::Timeout=300 \
    "${missing[@]}" >/dev/null || die "could not install ${missing[*]}; see apt's message above"
}

# What it takes to build Refrain and to run it between namespaces.
install_basics() {
  install_packages openjdk-17-jdk-headless maven libpcap0.8 iproute2 ethtool iputils-ping procps curl
}

# download_package NAME[=VERSION]: leaves the package, not installed, at $cache/debs/NAME[=VERSION].deb.
download_package() {
  local file=$cache/debs/$1.deb scratch
  [[ -f $file ]] && return
  say "Downloading $1..."
  refresh_package_lists
  mkdir -p "$cache/debs"
  scratch=$(mktemp -d)
  chown _apt "$scratch"
  (cd "$scratch" && apt-get download -qq "$1" >&2) || die "could not download $1; see apt's message above"
  mv "$scratch"/*.deb "$file"
  rmdir "$scratch"
}

# unpack_package NAME DIR: servers run from their unpacked package, since installing one would start it on this machine.
unpack_package() {
  download_package "$1"
  mkdir -p "$2"
  dpkg-deb --extract "$cache/debs/$1.deb" "$2"
}
