#!/usr/bin/env bash
# Tests docs/slurm-train.sh on a real one-node Slurm: single, sharded, killed and
# resumed runs must write the same files. Run it as root, with Debian's slurmctld,
# slurmd, slurm-client and munge. The cluster lives in a temporary folder and in a
# network namespace of its own, which has only a loopback interface.
set -euo pipefail
top=$(cd "$(dirname "$0")/../.." && pwd)

if [[ ${1-} != --inside ]]; then
	folder=$(mktemp -d /tmp/softsensor-slurm-XXXXXX)
	trap 'rm -rf "$folder"' EXIT
	go build -C "$top" -o "$folder" ./cmd/softsensor
	unshare --net --uts bash "$0" --inside "$folder"
	exit
fi

folder=$2
cd "$folder"
export SLURM_CONF=$folder/slurm.conf SOFTSENSOR=$folder/softsensor
daemons=()

fail() {
	echo "FAIL: $*" >&2
	tail -n 15 ./*.log ./*.out >&2 || true
	exit 1
}

await() {
	for _ in {1..6000}; do
		"$@" && return
		sleep 0.1
	done
	fail "still waiting for: $*"
}

queue_is_empty() { [[ -z $(squeue --noheader) ]]; }
node_is_idle() { [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; }
has_state() { [[ $(squeue --noheader --states=all --jobs="$1" --format=%T | sort -u) == "$2" ]]; }
has_entries() { (($(find "$1/cache" -type f ! -name '*.tmp' 2>/dev/null | wc -l) >= $2)); }

stop_cluster() {
	if ((${#daemons[@]} == 3)) && scancel --partition=test; then
		await queue_is_empty
	fi
	kill "${daemons[@]}" || true
	wait
}

start_cluster() {
	hostname localhost # Slurm binds to the address of the host's name
	ip link set lo up
	ip address add 127.0.0.2/8 dev lo # with 127.0.0.1 alone, getaddrinfo takes IPv4 to be absent
	chmod 755 .
	mkdir state spool
	cat >slurm.conf <<-CONF
		ClusterName=test
		SlurmctldHost=localhost(127.0.0.1)
		CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
		SlurmUser=root
		AuthInfo=socket=$folder/munge.socket
		StateSaveLocation=$folder/state
		SlurmdSpoolDir=$folder/spool
		SlurmctldPidFile=$folder/slurmctld.pid
		SlurmdPidFile=$folder/slurmd.pid
		ProctrackType=proctrack/linuxproc
		TaskPlugin=task/none
		MailProg=/bin/true
		SelectType=select/cons_tres
		SelectTypeParameters=CR_CPU
		SchedulerParameters=batch_sched_delay=0,sched_interval=1
		SlurmdParameters=config_overrides
		MinJobAge=3600
		NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
		PartitionName=test Nodes=localhost Default=YES
	CONF
	trap stop_cluster EXIT
	mungekey --create --keyfile="$folder/munge.key"
	munged --foreground --key-file="$folder/munge.key" --socket="$folder/munge.socket" \
		--pid-file="$folder/munged.pid" --seed-file="$folder/munged.seed" 2>munged.log &
	daemons+=($!)
	await test -S munge.socket
	slurmctld -D >slurmctld.log 2>&1 &
	daemons+=($!)
	slurmd -D >slurmd.log 2>&1 &
	daemons+=($!)
	await node_is_idle
}

check_loopback() {
	local addresses
	addresses=$(ss --no-header --listening --tcp --udp --numeric | awk '{print $5}' | sort | xargs)
	[[ $addresses == "127.0.0.1:6817 127.0.0.1:6818" ]] || fail "the daemons listen on $addresses"
	echo "ok: the daemons listen on $addresses"
}

submit() {
	local ids
	ids=$(bash "$top/docs/slurm-train.sh" single/job.toml "$@")
	read -r array report <<<"$ids"
}

# reused prints how many candidates the report's job found finished.
reused() { sed -n 's/^note: \([0-9]*\) finished candidates.*/\1/p' "slurm-$report.out" | grep . || echo 0; }

check_same_files() {
	await queue_is_empty
	has_state "$report" COMPLETED || fail "the report of $1 failed"
	diff --recursive --brief --exclude=data --exclude='*.toml' single "$1" || fail "$1 differs from the single run"
	echo "ok: $1 has the files of the single run; its last job found $(reused) of $candidates candidates finished"
}

test_shards() {
	submit "four shards" 4
	check_same_files "four shards"
	has_state "$array" COMPLETED || fail "a shard failed"
	(($(reused) == candidates)) || fail "the shards left work undone"
}

test_killed_shard() {
	submit killed 2
	await has_state "$array" RUNNING
	await has_entries killed 10
	scancel --batch --signal=KILL "${array}_2"
	check_same_files killed
	! has_state "${array}_2" COMPLETED || fail "the shard ended before it was killed"
	(($(reused) > 0 && $(reused) < candidates)) || fail "the last job should have made up for the killed shard only"
}

test_resumed() {
	submit resumed 1 --cpus-per-task=2
	await has_entries resumed 20
	scancel "$report" "$array"
	await queue_is_empty
	[[ ! -e resumed/results.json ]] || fail "the job ended before it was cancelled"
	submit resumed 3
	check_same_files resumed
	grep --quiet "finished candidates" "slurm-${array}_1.out" || fail "the first shard did not resume"
}

start_cluster
check_loopback
"$SOFTSENSOR" demo --out single >single.log 2>&1 || fail "the single run failed"
candidates=$(tail -n +2 single/summary.csv | grep --count --invert-match ',baseline,')
test_shards
test_killed_shard
test_resumed
echo PASS
