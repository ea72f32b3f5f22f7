"""What to call each method of the study. One that has no label here goes by its own name."""

from wexp.study.results import Record, Results

LABELS = {
    "em": "Printed EM",
    "bootstrap_em": "Printed EM, bootstrap",
    "lindley_em": "Lindley around the printed EM",
    "gibbs": "Gibbs",
    "em_exact": "Exact EM",
    "mle": "Global MLE",
    "wald": "Global MLE, Wald",
    "bootstrap": "Global MLE, bootstrap",
    "lindley": "Lindley around the MLE",
    "posterior": "Exact posterior",
}


def label(method: str) -> str:
    return LABELS.get(method, method)


def simulated(results: Results) -> list[str]:
    """Every method in the simulation's summary."""
    rows = results.rows("simulation/summary.csv", parameter="lambda")
    return list(dict.fromkeys(row["method"] for row in rows))


def added(results: Results) -> list[str]:
    """The configured methods that the replication itself does not use."""
    return [method for method in results.settings["methods"] if method not in LABELS]


def guinea_pig_fits(
    results: Results, sample: str, folder: str = "guinea_pigs"
) -> dict[tuple[str, str], dict[str, Record]]:
    """Each parameter's row, by method and prior. Another `folder` gives a data set's fits."""
    fits: dict[tuple[str, str], dict[str, Record]] = {}
    for file in dict.fromkeys(["mle", *results.settings["methods"]]):
        for row in results.rows(f"{folder}/{file}.csv", sample=sample):
            fits.setdefault((row["method"], row["prior"]), {})[row["parameter"]] = row
    return fits
