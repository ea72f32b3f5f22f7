"""Tables and figures: what they hold, and how they are saved."""

import math
import shutil
import subprocess

import pytest

from wexp.report import (
    data_figures,
    data_tables,
    pandoc,
    simulation_figures,
    simulation_tables,
    style,
)
from wexp.report.exhibits import Exhibits
from wexp.report.table import Table, TableSet, html, latex, markdown
from wexp.study.audit.number_formats import figure, percent, span, with_error

MARKUP = r"<b>x</b> *y* _z_ `c` [a](b) #read(1) $m$ @r \input{f} 5% a|b &amp; ~^"
ODD = Table(MARKUP, [MARKUP, "b"], "lr", [["*"], [f"[{MARKUP}", "1"], ["*", "2"]], MARKUP)


def test_an_exhibit_that_its_rule_does_not_list_is_an_error(tmp_path):
    show = Exhibits([tmp_path / "listed.csv"])
    with pytest.raises(ValueError, match=r"new.*figure_files.*report\.smk"):
        show.figure("new", style.new_figure(1))
    with pytest.raises(ValueError, match=r"listed.*figure_files"):
        show.figure("listed", style.new_figure(1))
    with pytest.raises(ValueError, match=r"new.*table_files"):
        show.table("new", ODD)
    show.table("listed", ODD)
    assert (tmp_path / "listed.csv").read_text().endswith("*,2\n")


def test_a_figure_repeats_byte_for_byte(study, quick_project):
    for suffix, content in style.rendered(data_figures.profile(study.results())).items():
        assert content == (quick_project / f"quick/figures/profile{suffix}").read_bytes()


def test_many_curves_have_different_styles():
    assert len({str(style.line(index)) for index in range(35)}) == 35


def test_an_added_method_appears_in_the_tables_and_figures(study):
    def renamed(rows):
        return [row | {"method": "moments"} for row in rows if row["method"] == "mle"]

    study.configure("methods.moments", {})
    summary = study.rows("simulation/summary.csv")
    study.save("simulation/summary.csv", summary + renamed(summary))
    for folder in ("guinea_pigs", "n40-T1-R25"):
        study.results().path(f"{folder}/mle.csv").with_name("moments.csv").touch()
        study.save(f"{folder}/moments.csv", renamed(study.rows(f"{folder}/mle.csv")))
    results = study.results()
    for table in (
        simulation_tables.overview(results),
        simulation_tables.sound_way(results).tables[0],
        data_tables.guinea_pigs(results).tables[0],
    ):
        assert "moments" in [row[0] for row in table.rows]
    for drawn in (
        simulation_figures.sampling(results),
        data_figures.densities(results, "flat", []),
    ):
        assert "moments" in drawn.axes[-1].get_legend_handles_labels()[1]


def test_a_fit_that_failed_is_named_in_the_legend(study):
    study.edit("guinea_pigs/lindley.csv", {}, estimate="")
    axes = data_figures.densities(study.results(), "flat", [("lindley", "flat")]).axes[-1]
    assert axes.get_legend_handles_labels()[1][-1].endswith("no fit")


def test_a_mean_that_does_not_settle_gives_way_to_the_median(study):
    where = {"method": "mle", "parameter": "lambda"}
    study.edit("simulation/summary.csv", where | {"measure": "mean"}, value=3.5, mcse=0.1)
    study.edit("simulation/summary.csv", where | {"measure": "median"}, value=3.25)
    study.edit("simulation/summary.csv", where | {"measure": "mse"}, value=4e62, mcse=4e62)
    study.edit("simulation/summary.csv", where | {"measure": "median_absolute_error"}, value=0.5)

    def first_entry():
        return simulation_tables.sound_way(study.results()).tables[0].rows[0][2]

    assert first_entry().startswith("3.50 (†0.250)")
    study.edit("simulation/summary.csv", where | {"measure": "mean", "R": "35"}, mcse=2)
    assert first_entry().startswith("†3.25 (†0.250)")


@pytest.mark.parametrize(
    ("table", "label", "parameter", "column", "method"),
    [
        ("paper_way", "MLE", "alpha", "mse", "em"),
        ("paper_way", "MLE", "alpha", "length", "bootstrap_em"),
        ("paper_way", "MLE", "lambda", "no_interval", "em"),
        ("paper_way", "Lindley (improper)", "lambda", "mean", "lindley_em"),
        ("paper_way", "Gibbs (improper)", "lambda", "unconverged", "gibbs"),
        ("sound_way", "Global MLE", "alpha", "boundary", "mle"),
        ("sound_way", "Posterior", "lambda", "coverage", "posterior"),
    ],
)
def test_a_table_holds_the_summary(study, table, label, parameter, column, method):
    results = study.results()
    row = results.row(f"tables/{table}.csv", R=35, method=label, parameter=parameter)
    assert row[column] == results.measure((40, 1, 35), method, parameter, column).value


def test_text_stays_text_in_markdown_html_and_latex():
    for page in (pandoc.convert(markdown(ODD), "html"), html(ODD)):
        assert page.replace("&#x27;", "'").count("&lt;b&gt;x&lt;/b&gt; *y* _z_ `c` [a](b)") == 4
    text = latex(Table("α", ["a_b", "5%"], "lr", [[r"\input{f}", "#$&"]]))
    assert r"a\_b & 5\% \\" in text
    assert r"\textbackslash{}input\{f\} & \#\$\& \\" in text


def test_the_latex_tables_are_ascii(study):
    assert [x.name for x in study.folder.rglob("*.tex") if not x.read_bytes().isascii()] == []


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is absent")
def test_the_latex_tables_compile_and_fit(study):
    folder = study.folder / "results/tables"
    TableSet.of(ODD).save(folder / "odd.tex")
    preamble = r"\documentclass{article}\usepackage{booktabs,longtable}\textwidth=17cm"
    body = "".join(rf"\input{{{path.stem}}}" for path in sorted(folder.glob("*.tex")))
    (folder / "all.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-interaction=nonstopmode", "all"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert "Overfull \\hbox" not in done.stdout


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (figure(1234.5), "1,230"),
        (figure(0.00012345), "0.000123"),
        (figure(9.996), "10.0"),
        (figure(-3.4e28, 2), "-3.4e28"),
        (figure(math.nan), "n/a"),
        (with_error(3.8012, 0.033), "3.80 (0.03)"),
        (with_error(0.999, 0.0009995), "0.999 (0.001)"),
        (with_error(4759, 3896), "4,800 (3,900)"),
        (percent(0.996), "99.6%"),
        (span([0.214, math.nan, 0.206], "percent"), "21%"),
    ],
)
def test_numbers_are_written_to_the_digits_they_deserve(text, expected):
    assert text == expected
