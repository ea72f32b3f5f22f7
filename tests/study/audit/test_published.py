import re

import pytest
from project_copy import ROOT

from wexp.study.audit import consistency, published
from wexp.study.audit.published import Published

PAPER = Published(ROOT / "data/published.csv")
SOURCE = ROOT.parent / "shared/paper/paper.tex"
needs_source = pytest.mark.skipif(not SOURCE.exists(), reason="the paper's source is absent")


def test_each_number_has_its_own_place():
    assert len({x.id for x in PAPER.numbers}) == 260
    assert sum(bool(x.cell) for x in PAPER.numbers) == 192
    for x in PAPER.numbers:
        assert PAPER.find(x.cell or x.sample, x.method, x.parameter, x.measure, x.prior) is x


@needs_source
def test_the_tables_can_be_typeset_again_from_the_data():
    tables = SOURCE.read_text().split(r"\begin{table}")[1:]
    assert len(tables) == 4
    for index, table in enumerate(tables):
        cells = PAPER.cells[3 * index : 3 * index + 3]
        assert f"N={cells[0][0]} , T={cells[0][1]:g}" in table
        assert " & ".join(f"R={R}" for *_, R in cells) in table

        def line(method, parameter, cells=cells):
            entries = (
                [PAPER.find(cell, method, parameter, m) for m in ("mean", "mse", "length")]
                for cell in cells
            )
            return " & ".join(f"{a.text}({b.text}){c.text if c else ''}" for a, b, c in entries)

        for method, label in (("mle", "MLE"), ("lindley", "(Lindley)"), ("gibbs", "(Gibbs)")):
            rows = f"{line(method, 'lambda')} \\\\\n~ & {line(method, 'alpha')} \\\\"
            assert f"{label}}}}} & {rows}" in table


@needs_source
def test_the_data_analysis_can_be_typeset_again_from_the_data():
    text = SOURCE.read_text().partition(r"\section{Data Analysis}")[2].partition("We plot")[0]
    order = ("beta", "alpha", "lambda")

    def estimates(sample, method, prior="flat"):
        return [",".join(PAPER.find(sample, method, p, "estimate", prior).text for p in order)]

    def intervals(sample, method, prior="flat"):
        ends = ("lower", "upper")
        return [",".join(PAPER.find(sample, method, p, e, prior).text for e in ends) for p in order]

    expected = []
    for s in published.SCHEMES:
        expected += estimates(s, "mle") + estimates(s, "lindley") + estimates(s, "gibbs")
        expected += intervals(s, "mle") + intervals(s, "gibbs")
    for s in published.SCHEMES:
        expected += estimates(s, "lindley", "informative") + estimates(s, "gibbs", "informative")
        expected += intervals(s, "gibbs", "informative")
    assert re.findall(r"\(([\d.,]+)\)", text) == expected
    alpha, lam = (PAPER.find("complete", "mle", p, "estimate").text for p in ("alpha", "lambda"))
    assert f"are {alpha} and {lam} respectively" in text

    assert "w_1={},~w_2={},~w_3={},~w_4={}".format(*published.PRIORS["informative"]) in text
    for name, scheme in published.SCHEMES.items():
        assert f"Scheme {name[-1]}:}}~ T={scheme['T']},~R={scheme['R']}" in text
    lifetimes = re.findall(r"\d+", text.partition("given below:")[2].partition("We use")[0])
    assert (len(lifetimes), sum(map(int, lifetimes))) == published.DATA


def test_a_value_that_is_no_number_is_named(tmp_path):
    path = tmp_path / "published.csv"
    path.write_text((ROOT / "data/published.csv").read_text().replace("2.978", "2.9x8"))
    with pytest.raises(ValueError, match=r"table1-R25-mle-lambda-mean is '2\.9x8'"):
        Published(path)


@pytest.mark.parametrize(
    ("cell", "method", "parameter", "rounded", "cut_off"),
    [
        ((50, 1, 35), "mle", "lambda", True, True),  # 0.287^2 = 0.0824, printed 0.083
        ((50, 1, 45), "lindley", "alpha", False, True),  # 0.061^2 = 0.0037, printed 0.003
        ((40, 1, 30), "lindley", "lambda", False, False),  # 0.032^2 = 0.0010, printed 0.019
    ],
)
def test_squared_bias_is_recognised_within_rounding(cell, method, parameter, rounded, cut_off):
    mse = PAPER.find(cell, method, parameter, "mse")
    assert consistency.equals_squared_bias(mse, PAPER, cut_off=False) is rounded
    assert consistency.equals_squared_bias(mse, PAPER) is cut_off
