#!/bin/bash
# Usage, as root: one_node_slurm.sh SCRATCH COMMAND...
# Runs COMMAND beside a private one-node Slurm. It has namespaces of its own: its only network is
# loopback, its /etc/slurm is a mount that nothing else sees, and its daemons end with it.
set -euo pipefail
if [ $$ != 1 ]; then
    exec unshare --net --mount --propagation private --pid --fork --kill-child --mount-proc \
        bash "$0" --inside "$@"
fi
[ "$1" = --inside ] || { echo "Start this script from a shell, not as process 1." >&2; exit 2; }
scratch=$2
shift 2
unset "${!SLURM_@}" "${!SBATCH_@}"

ip link set lo up
ip address add 127.0.0.2/8 dev lo
mkdir -p "$scratch"/{etc,state,spool}
mount --bind "$scratch/etc" /etc/slurm
echo CgroupPlugin=cgroup/v1 > "$scratch/etc/cgroup.conf"
cat > "$scratch/etc/slurm.conf" <<CONFIGURATION
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$scratch/munge.sock
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
SlurmctldLogFile=$scratch/slurmctld.log
SlurmdLogFile=$scratch/slurmd.log
JobCompType=jobcomp/filetxt
JobCompLoc=$scratch/completed.txt
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
JobAcctGatherType=jobacct_gather/none
AccountingStorageType=accounting_storage/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SlurmdParameters=config_overrides
ReturnToService=2
MinJobAge=3600
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000 State=UNKNOWN
PartitionName=main Nodes=localhost Default=YES MaxTime=INFINITE State=UP
CONFIGURATION

(umask 077 && head -c 1024 /dev/urandom > "$scratch/munge.key")
munged --force --key-file="$scratch/munge.key" --socket="$scratch/munge.sock" \
    --pid-file="$scratch/munged.pid" --log-file="$scratch/munged.log" \
    --seed-file="$scratch/munged.seed"
slurmctld
slurmd -N localhost
for _ in $(seq 60); do
    [ "$(sinfo --noheader --format=%T)" = idle ] && break
    sleep 1
done
[ "$(sinfo --noheader --format=%T)" = idle ] || { tail "$scratch"/*.log >&2; exit 1; }

"$@"
squeue --noheader --states=all --format='%T %m %l %k' > "$scratch/jobs.txt"
