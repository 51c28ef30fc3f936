#!/usr/bin/env bash
# Starts worker nodes on this machine, and keeps them until Ctrl-C.
#
#   deploy/local-cluster.sh [NODES [PORT]]
#
# It builds the program first, unless LVCLUSTER_PROGRAM names one.
set -euo pipefail

nodes=${1:-2}
port=${2:-4053}
if [[ $# -gt 2 || ! $nodes =~ ^[1-9][0-9]?$ || ! $port =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 [NODES [PORT]]   (1 to 99 nodes; by default 2, with the seed on port 4053)" >&2
  exit 2
fi

program=${LVCLUSTER_PROGRAM:-}
if [[ -z $program ]]; then
  root=$(dirname "$(dirname "$0")")
  dotnet publish "$root/src/Cli" -c Release -o "$root/artifacts/cli" --nologo --verbosity quiet
  program=$root/artifacts/cli/lvcluster
fi

ready=$(mktemp -d)
pids=()
stop() {
  kill ${pids[@]+"${pids[@]}"} 2>/dev/null || true
  wait
  rm -rf "$ready"
}
trap stop EXIT
trap 'exit 0' INT TERM

seed=127.0.0.1:$port
threads=$(($(getconf _NPROCESSORS_ONLN) / nodes))
for ((node = 1; node <= nodes; node++)); do
  listen=$([[ $node = 1 ]] && echo "$seed" || echo 127.0.0.1:0)
  LVCLUSTER_READY_FILE=$ready/$node "$program" worker --listen "$listen" --seed "$seed" --workers $((threads > 0 ? threads : 1)) &
  pids+=($!)
  until [[ -e $ready/$node ]]; do
    kill -0 $! 2>/dev/null || exit 3
    sleep 0.1
  done
done

cat <<END

The cluster is up, with process ids ${pids[*]}. In another terminal, try:

  $program calibrate samples/xlf-2014.csv --seed $seed --min-workers $nodes

Ctrl-C stops it.
END
wait
