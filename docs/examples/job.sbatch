#!/bin/bash
#SBATCH --time=04:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@60

# A requeued job keeps its id, so it finds its own result and log again. With exec, the signal for
# the batch shell reaches consched. The advice is the time limit, less a margin for that signal.
exec consched run 'points(235m)' --first 2s --robustness 7 --resume --retry 10m \
  --out "best-$SLURM_JOB_ID.txt" --log "run-$SLURM_JOB_ID.jsonl" -- \
  glpsol --math knapsack.mod --tmlim '{budget_s}' --output '{out}'
