---
# The authors' part of a CODECHECK configuration. The checker adds `codechecker` and `report`.
version: https://codecheck.org.uk/spec/config/1.0/
paper:
  title: Parameter Estimation of Type-II Hybrid Censored Weighted Exponential Distribution
  authors:
    - name: A. Kohansal
    - name: S. Rezakhah
  reference: https://arxiv.org/abs/1203.0094
source: An independent replication, not the code of the paper's authors. `make` writes each file below.
manifest:
  - file: results/report.pdf
    comment: The report, with the published and replicated tables side by side
  - file: results/verdicts.csv
    comment: A verdict on each published number
  - file: results/claims.csv
    comment: A verdict on each of the paper's statements in words
  - file: results/simulation/summary.csv
    comment: Tables 1-4 in long form, with Monte Carlo standard errors
  - file: results/guinea_pigs/em.csv
    comment: The maximum-likelihood estimates of the data analysis, by the paper's EM
  - file: results/guinea_pigs/lindley.csv
    comment: Lindley's approximations in the data analysis
  - file: results/guinea_pigs/gibbs.csv
    comment: The Gibbs estimates and HPD intervals of the data analysis
