#!/usr/bin/env bash
# Trains a job on a Slurm cluster: a job array computes the candidates, and a
# dependent job writes the report. It prints the ids of the two.
#
#   slurm-train.sh JOB DIR SHARDS [SBATCH OPTION]...
#   slurm-train.sh job.toml run 8 --cpus-per-task=4 --mem=4G --time=2:00:00
#
# All nodes must see the job's files, DIR and the same softsensor binary, which is
# $SOFTSENSOR or the one on the PATH. The logs go to the current folder.
set -euo pipefail

# Slurm runs a copy of this file for each task.
if [[ ${1-} == --task ]]; then
	program=$2 job=$3 out=$4 shards=${5-}
	exec "$program" train --out "$out" --jobs "${SLURM_CPUS_PER_TASK:-1}" ${shards:+--shard "$SLURM_ARRAY_TASK_ID/$shards"} -- "$job"
fi

fail() {
	echo "${0##*/}: $2" >&2
	exit "$1"
}

[[ $# -ge 3 && $3 =~ ^[1-9][0-9]*$ ]] || fail 2 "usage: ${0##*/} JOB DIR SHARDS [SBATCH OPTION]..., with 1 or more shards"
job=$1 out=$2 shards=$3
shift 3
[[ -f $job ]] || fail 1 "there is no job file $job"
program=$(command -v "${SOFTSENSOR:-softsensor}") || fail 1 "softsensor is not on the PATH; set SOFTSENSOR to the binary"

array=$(sbatch --parsable --job-name=softsensor-shard "$@" --array="1-$shards" "$0" --task "$program" "$job" "$out" "$shards")
array=${array%%;*} # a cluster's name may follow

# "afterany", because the last job computes whatever a failed or killed shard has left.
report=$(sbatch --parsable --job-name=softsensor-report "$@" --dependency="afterany:$array" "$0" --task "$program" "$job" "$out")
echo "$array ${report%%;*}"
