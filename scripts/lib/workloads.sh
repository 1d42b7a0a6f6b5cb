# shellcheck shell=bash
# Six kinds of traffic from real programs, with content from Debian packages.
# After start_workload_servers, each run_NAME makes the same requests every time.

# shellcheck source=scripts/lib/lab.sh
source "$(dirname "${BASH_SOURCE[0]}")/lab.sh"

# shellcheck disable=SC2034 # for the scripts that source this file
workloads=(web crawl repeat update sql tls)
readonly web_bytes=30000000
readonly update_bytes=12000000

start_workload_servers() {
  site=$lab_dir/site
  publish_manual
  publish_archive
  publish_updates
  start_web_server "$site"
  start_database
}

publish_manual() {
  unpack_package python3.11-doc "$lab_dir/manual"
  mv "$lab_dir/manual/usr/share/doc/python3.11/html" "$site"
  # A fixed order, unrelated to the pages' subjects and sizes, is their rank in popularity.
  (cd "$site" && find . -name '*.html' -size -400k -printf '%s %P\n') | LC_ALL=C sort -k2 |
    awk '{ print (NR * 7919) % 1009, $0 }' | sort -n | cut -d' ' -f2- >"$lab_dir/pages"
}

publish_archive() {
  download_package vim-runtime
  local name
  for name in release.deb mirror.deb download.bin; do
    cp "$cache/debs/vim-runtime.deb" "$site/$name"
  done
}

# Which packages the archive holds in two versions changes with each point release.
publish_updates() {
  local package versions
  mkdir "$site/old" "$site/new"
  refresh_package_lists
  for package in libpython3.11-stdlib libssl3 systemd bind9-libs libc6 perl-modules-5.36; do
    mapfile -t versions < <(apt-cache madison "$package" | awk '/Packages$/ && !seen[$3]++ { print $3 }')
    ((${#versions[@]} > 1)) || continue
    download_package "$package=${versions[0]}"
    download_package "$package=${versions[1]}"
    dpkg-deb --fsys-tarfile "$cache/debs/$package=${versions[0]}.deb" >"$site/new/$package.tar"
    dpkg-deb --fsys-tarfile "$cache/debs/$package=${versions[1]}.deb" >"$site/old/$package.tar"
    (($(du -sb "$site/new" | cut -f1) < update_bytes)) || return 0
  done
  die "too few packages come in two versions; add Debian's security archive to apt's sources"
}

start_database() {
  install_packages postgresql-client-15 libicu72 libxml2 libxslt1.1
  unpack_package postgresql-15 "$lab_dir/postgres"
  unpack_package ieee-data "$lab_dir/tables"
  unpack_package unicode-data "$lab_dir/tables"
  local bin=$lab_dir/postgres/usr/lib/postgresql/15/bin data=$lab_dir/database
  local unprivileged=(setpriv --reuid nobody --regid nogroup --clear-groups env -C / LC_ALL=C)
  install -d -o nobody "$data"
  "${unprivileged[@]}" "$bin/initdb" --no-sync --encoding UTF8 --auth trust --username lab "$data" >/dev/null
  echo "host all lab 192.0.2.0/24 trust" >>"$data/pg_hba.conf"
  spawn server postgres "${unprivileged[@]}" "$bin/postgres" -D "$data" -h "$server_address" -k '' -c jit=off -F -N 250
  await postgres sql server --command 'select 1'
  (cd "$lab_dir/tables/usr/share" && sql server --file "$root/scripts/lib/tables.sql" >/dev/null)
}

# sql NAMESPACE PSQL_OPTION...
sql() {
  inside "$1" /usr/lib/postgresql/15/bin/psql --no-psqlrc --quiet --set ON_ERROR_STOP=1 \
    "host=$server_address user=lab dbname=postgres sslmode=disable" "${@:2}"
}

# fetch_all SCHEME: fetches the paths on standard input, ten to a connection.
fetch_all() {
  local paths
  while mapfile -t -n 10 paths && ((${#paths[@]})); do
    client_curl "${paths[@]/#/$1://$server_address/}" >/dev/null </dev/null
  done
}

each_page_once() { awk -v limit=$web_bytes '(total += $1) < limit { print $2 }' "$lab_dir/pages"; }

# Zipf's law: a page is asked for in inverse proportion to its rank.
popular_pages() {
  awk -v limit=$web_bytes '
    { size[NR] = $1; path[NR] = $2; upTo[NR] = (weight += 1 / NR) }
    END {
      for (seed = 1; total < limit; total += size[rank]) {
        seed = (seed * 48271) % 2147483647
        for (rank = 1; upTo[rank] < weight * seed / 2147483647; rank++);
        print path[rank]
      }
    }' "$lab_dir/pages"
}

run_web() { popular_pages | fetch_all http; }

run_crawl() { each_page_once | fetch_all http; }

run_tls() { each_page_once | fetch_all https; }

run_repeat() {
  local name
  for name in release.deb mirror.deb download.bin; do
    fetch_all http <<<"$name"
  done
}

run_update() { (cd "$site" && printf '%s\n' old/* new/*) | fetch_all http; }

run_sql() {
  local round
  for ((round = 1; round <= 60; round++)); do
    sql client --set "round=$round" --file "$root/scripts/lib/queries.sql" >/dev/null
  done
}
