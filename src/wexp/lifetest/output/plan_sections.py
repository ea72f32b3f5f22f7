"""The wording and tables of a plan."""

from collections.abc import Callable

from wexp.lifetest.output.formatting import Section, life_name, number, span, without_blank_columns
from wexp.lifetest.planning.plan_result import Candidate, Result
from wexp.lifetest.planning.simulation import Average, Simulation

_CASES = {
    "I": "I: stops at the R-th failure",
    "II": "II: stops at T",
    "III": "III: all fail before T",
}


def sections(plan: Result) -> list[Section]:
    parts = [_summary(plan), _outcomes(plan)]
    if plan.simulation and plan.simulation.life:
        parts.append(_precision(plan, plan.simulation))
    if len(plan.trade_off) > 1:
        parts.append(_trade_off(plan))
    if plan.sensitivity:
        parts.append(_sensitivity(plan))
    if plan.warnings:
        parts.append(Section("Warnings", bullets=[warning.message for warning in plan.warnings]))
    return parts


def _summary(plan: Result) -> Section:
    stop = f"stop at failure {plan.R:,}"
    if plan.T:
        order = "earlier" if plan.kind == "I" else "later"
        stop += f" or at time {plan.T:.10g}, whichever is {order} (Type-{plan.kind} hybrid)"
    guess = f"alpha {plan.alpha:g}, lambda {number(plan.lam)}, mean life {number(plan.mean_life)}"
    flags = f"--n {plan.n} --R {plan.R}" + (f" --T {plan.T:.10g}" if plan.T else "")
    facts = [
        ("Test", f"{plan.n:,} units; {stop}"),
        ("Flags", flags + " --hybrid I" * (plan.kind == "I")),
        ("Guess", guess),
    ]
    if plan.precision:
        facts.append(("Wanted", f"the {life_name(plan.target)} to a factor of {plan.precision:g}"))
    if plan.costs:
        units, time = plan.costs.unit * plan.n, plan.costs.time * plan.expected_duration
        parts = f"{number(units)} for units, {number(time)} for time"
        facts.append(("Cost", f"{number(plan.cost)} expected: {parts}"))
    return Section("The cheapest plan" if plan.trade_off else "The plan", facts=facts)


def _outcomes(plan: Result) -> Section:
    def row(label: str, exact: float, seen: Average | None, form: Callable[..., str]) -> list[str]:
        return [label, form(exact), _with_error(seen, form)]

    run = plan.simulation
    table = [
        ["", "exact", f"in {run.tests:,} simulated tests" if run else ""],
        row("expected failures", plan.expected_failures, run.failures if run else None, number),
        row("expected duration", plan.expected_duration, run.duration if run else None, number),
    ]
    table += [
        row(f"case {label}", plan.cases[case], run.cases[case] if run else None, _percent)
        for case, label in _CASES.items()
        if plan.T and (case, plan.kind) != ("III", "I")
    ]
    return Section("What to expect", table=without_blank_columns(table))


def _precision(plan: Result, simulation: Simulation) -> Section:
    table = [["", "true", "factor", "9 in 10 within", "median interval", "coverage"]]
    table += [
        [
            life_name(name),
            number(life.true_value),
            _with_error(life.factor, _factor),
            _factor(life.factor_90),
            span(life.median_interval),
            _with_error(life.coverage, _percent),
        ]
        for name, life in simulation.life.items()
    ]
    return Section(
        f"Precision of the {100 * plan.level:g}% intervals",
        table=table,
        prose="An interval reaches from its middle divided by the factor to its middle times the "
        "factor. Monte Carlo errors are in brackets.",
    )


def _trade_off(plan: Result) -> Section:
    shown = [plan.trade_off[0]]
    for option in plan.trade_off[1:]:
        apart = option.n > 1.3 * shown[-1].n and not 1 / 1.15 < option.n / plan.n < 1.15
        if apart or option.n == plan.n:
            shown.append(option)
    table = [["n", "R", "T", "duration", "cost", ""]]
    table += [[*_cells(option), "chosen" * (option.n == plan.n)] for option in shown]
    return Section("Units against time, for that precision", table=table)


def _sensitivity(plan: Result) -> Section:
    table = [["alpha", "failures", "duration", "cost", f"{plan.target} factor", "cheapest plan"]]
    for other in plan.sensitivity:
        cheapest = "none is precise enough" if plan.trade_off else ""
        if other.cheapest:
            n, R, T, duration, cost = _cells(other.cheapest)
            cheapest = f"n {n}, R {R}, T {T}: " + (f"cost {cost}" if cost else f"lasts {duration}")
        figures = map(number, (other.expected_failures, other.expected_duration, other.cost))
        table.append([f"{other.alpha:g}", *figures, _with_error(other.factor, _factor), cheapest])
    return Section(
        "This plan at another alpha, with the same mean life", table=without_blank_columns(table)
    )


def _cells(option: Candidate) -> list[str]:
    scheme = [str(option.n), str(option.R), f"{option.T or 0:.10g}"]
    return [*scheme, number(option.expected_duration), number(option.cost)]


def _with_error(average: Average | None, form: Callable[[float], str]) -> str:
    if average is None:
        return ""
    error = f"{float(f'{average.mcse:.2g}'):g}" if form is number else form(average.mcse)
    return f"{form(average.value)} ({error})"


def _factor(value: float) -> str:
    return f"{value:.3f}"


def _percent(share: float) -> str:
    return f"{share:.1%}"
