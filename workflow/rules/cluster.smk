"""On a cluster, only the jobs that grow with the replicates are worth a wait in the queue."""

SUBMITTED = {*design.METHODS, "collect", "evidence_fits", "learning_estimates"}

workflow.localrules(*(r.name for r in workflow.rules if r.name not in SUBMITTED))
