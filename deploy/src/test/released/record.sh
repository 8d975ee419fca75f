#!/bin/sh
# Makes the files beside this script, which UpgradeIT and PluginApiTest read, by running a release.
#
#   record.sh CHECKOUT plugin            witness.jar and api.txt
#   record.sh CHECKOUT sqlite            sqlite.zip
#   record.sh CHECKOUT postgresql URL    postgresql.zip
#
# CHECKOUT is a built checkout of commit 1e95104. URL names an empty database, as in
# postgresql://127.0.0.1:5432/tarmac?user=tarmac. Needs curl and pg_dump, and ports 18086 and 18616.
#
# Each zip holds the remote as a bundle and the state directory, as kill -9 left them:
#
#   main      "old" has landed, "broken" was rejected; the push of "pushing" has not happened yet,
#             and "building" is being verified on top of it
#   stable    paused, with "waiting" and "forbidden" queued
#   next      "unannounced" has landed, but its status and its post_commit hooks are pending
set -eu
out=$(CDPATH='' cd -P -- "$(dirname "$0")" && pwd)
release=$(CDPATH='' cd -P -- "$1" && pwd)
kind=$2
database=${3:-}
work=$(mktemp -d)
server=
trap '[ -z "$server" ] || kill -9 "$server"; rm -rf "$work"' EXIT
cd "$work"

if [ "$kind" = plugin ]; then
  api=$(echo "$release"/deploy/target/lib/tarmac4j-shared-model-*.jar)
  javac --release 17 -nowarn -cp "$release/deploy/target/lib/*" -d classes "$out/Witness.java"
  mkdir -p classes/META-INF/services
  echo Witness >classes/META-INF/services/io.tarmac4j.model.plugin.Plugin
  jar cfM "$out/witness.jar" -C classes .
  # The last five are the types of the keys' values.
  names='plugin/[A-Z][A-Za-z]*|Proposal|Landing|Change|Person|Status|config/(Target|Keys?'
  names="$names|Channel|Criterion|Listen|MergeMethod|SandboxMode|Secret)"
  jar tf "$api" | grep -E "^io/tarmac4j/model/($names)([$][A-Za-z]+)?[.]class" | sed 's/[.]class$//' |
    sort | xargs javap -public -cp "$api" | grep -v '^Compiled from' >"$out/api.txt"
  exit
fi

export HOME="$work" PATH="$work:$PATH" TARMAC_CONFIG_HOME="$work/config" \
  TARMAC_CACHE_HOME="$work/cache" TARMAC_STATE_HOME="$work/zip/state"
mkdir -p zip config/plugins/post_commit
git config --global user.name 'Ada Lovelace'
git config --global user.email ada@example.org

# Stands still until this script ends, and then fails.
cat >record-hold <<END
#!/bin/sh
touch "$work/held-\$1"
while [ -d "$work" ]; do sleep 1; done
exit 1
END
cat >config/plugins/post_commit/hold <<END
#!/bin/sh
[ "\$TARMAC_TARGET" != git:gadget:next ] || exec "$work/record-hold" plugin
END
chmod +x record-hold config/plugins/post_commit/hold

cat >config/tarmac.conf <<END
[Tarmac]
http_listen = 127.0.0.1:18086
http_token = record-token
broker_listen = 127.0.0.1:18616
committer = Tarmac <tarmac@example.org>
database_url = ${database:+jdbc:$database}
merger_jobs = 2
parallel_builds = 2
previews = false
sandbox = none
url = $work/gadget.git
verify_command = sh verify
[git:gadget:main]
[git:gadget:stable]
[git:gadget:next]
END

git init -q --bare -b main gadget.git
git init -q -b main clone
cd clone
git remote add origin "$work/gadget.git"
cat >verify <<'END'
if [ -e broken.txt ]; then echo 'the parser test failed'; exit 1; fi
if [ -e building.txt ] && command -v record-hold; then record-hold build; fi
END
git add verify
git commit -qm Start
git push -q origin main main:stable main:next

tarmac() { "$release/deploy/bin/tarmac" "$@"; }
request() {
  curl -fsS -H 'Authorization: Bearer record-token' http://127.0.0.1:18086/api/requests -d "$1"
  echo
}
await() {
  echo "waiting for: $*"
  until "$@" >/dev/null 2>&1; do sleep 0.5; done
}
has_status() {
  git -C ../gadget.git show "refs/tarmac/proposals/$1:proposal.json" | grep "\"$2\""
}
land() {
  git checkout -qb "$2" main
  echo "$2" >"$2.txt"
  git add "$2.txt"
  git commit -qm "Add $2"
  git push -q origin "$2"
  request "{\"command\": \"land\", \"target\": \"git:gadget:$1\", \"proposal\": \"$2\"}"
}

"$release/deploy/bin/tarmac" serve &
server=$!
await curl -f http://127.0.0.1:18086/health

land main old
await has_status main/old Merged
land main broken
await has_status main/broken 'Needs review'

request '{"command": "pause", "target": "git:gadget:stable", "reason": "release day"}'
land stable waiting
land stable forbidden
tarmac vote git:gadget:stable waiting Approve

cat >../gadget.git/hooks/update <<END
#!/bin/sh
case \$1 in
  refs/heads/main) exec "$work/record-hold" push ;;
  */unannounced) ! git show "\$3:proposal.json" 2>&1 | grep -q Merged || exec "$work/record-hold" status ;;
esac
END
chmod +x ../gadget.git/hooks/update
land next unannounced
await test -e ../held-status -a -e ../held-plugin
land main pushing
await test -e ../held-push
land main building
await test -e ../held-build

kill -9 "$server"
wait "$server" || server=
cd ../zip
git -C ../gadget.git bundle create -q "$work/zip/remote.bundle" --all
rm -f state/broker-password
if [ -n "$database" ]; then
  pg_dump --inserts --no-owner --no-privileges "$database" | grep -v '^\(--\|\\\)' >database.sql
fi
if grep -rlF -e "$work" -e "$release" .; then
  echo "record.sh: these files name a local path" >&2
  exit 1
fi
jar cfM "$out/$kind.zip" .
