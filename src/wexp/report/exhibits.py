"""What the notebooks draw and tabulate. The rules and the report's index both read this."""

from typing import NamedTuple


class Exhibit(NamedTuple):
    """What it shows, its place in the paper if it has one, and the rules behind its numbers."""

    title: str
    in_paper: str
    rules: str


TABLES = {
    "scorecard": Exhibit("Scorecard", "", "verdicts"),
    "paper_way": Exhibit("The paper's way", "Tables 1-4", "em, bootstrap, lindley, gibbs"),
    "sound_way": Exhibit("The sound way", "", "mle, posterior"),
    "guinea_pigs": Exhibit("Guinea pigs", "section 6", "guinea_pig_estimates"),
}
FIGURES = {
    "censoring": Exhibit("Censoring scheme", "section 1", ""),
    "mse": Exhibit("Printed and replicated MSE", "", "em, evidence_information"),
    "sampling": Exhibit("Sampling distributions", "", "collect"),
    "densities_informative": Exhibit("Densities, informative", "Figure 1", "guinea_pig_estimates"),
    "densities_flat": Exhibit("Densities, non-informative", "Figure 2", "guinea_pig_estimates"),
    "profile": Exhibit("Profile likelihood", "", "guinea_pig_profiles"),
    "traces": Exhibit("Chain traces", "", "evidence_gibbs"),
    "learning": Exhibit("Learning α", "", "learning_summary"),
}
TABLE_FORMATS = ("md", "tex", "csv")
FIGURE_FORMATS = ("pdf", "png")
# The methods whose sampling distributions are drawn, for the first cell.
SAMPLED = ("em", "mle", "lindley", "gibbs", "posterior")
