"""What each report holds, and in which order. A notebook shows its head, as a fragment of HTML."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from fem_coat.components import COMPONENTS
from fem_coat.records import EnvelopeRecord, RunRecord, StudyRecord
from fem_coat.records.curves import curves_in
from fem_coat.records.figures import WARP
from fem_coat.records.findings import CorrelationRecord
from fem_coat.verdict import verdict_of
from fem_coat.verdict.study import study_verdict
from fem_coat.views.plots import flow_diagram, history_plots, load_plots, mode_plots
from fem_coat.views.plots.fit_plots import CAPTION, measured_plot
from fem_coat.views.plots.limit_plots import BODY, bounds, limits_plot, scenarios_plot
from fem_coat.views.plots.mission_plots import mission_plot
from fem_coat.views.plots.orbit_plot import orbit_plot
from fem_coat.views.plots.profile_plots import profile_plot
from fem_coat.views.plots.style import figure_bytes
from fem_coat.views.report.inputs import inputs, settings, stack, stated
from fem_coat.views.report.page import Heading, Page, Picture, Verdict, render
from fem_coat.views.report.pictures import field_views
from fem_coat.views.text import figures, opening, run_tables
from fem_coat.views.text.figures import Summary, facts, records
from fem_coat.views.text.fit_tables import agreement_table, correlation_facts, fitted_table
from fem_coat.views.text.mission_tables import mission_facts, mission_tables
from fem_coat.views.text.run_tables import flows_table, hottest_and_coldest, links_table, stressed
from fem_coat.views.text.stored_case import stored_case
from fem_coat.views.text.study_findings import study_findings
from fem_coat.views.text.study_tables import study_tables
from fem_coat.views.text.table import Facts, TextTable
from fem_coat.views.text.verdict_tables import (
    coatings_table,
    coupons_table,
    limits_table,
    modes_table,
    scenarios_table,
)
from fem_coat.views.text.wording import celsius, is_listed, without_warnings

_PROFILE = (
    "Through the thickness at the panel's centre, front on top. "
    "A thin layer is stretched by the factor beside its name."
)
_ORBIT = (
    "The orbit at time 0, to scale. From above, the spacecraft moves anticlockwise, and the "
    "shadow is shown where it crosses the orbit's plane."
)
_LIMITS = "What the limits judge, with the limits dotted."
_SCENARIOS = (
    "The body's extremes in each scenario, then what the limits judge, and any heaters, warp and "
    "governing modes. Colours run from blue for the coldest scenario to red for the hottest."
)
_MISSION = (
    "The mission day by day, as the search predicts it from the days that it solved. Each point is "
    "the worst of a run of days, at the predicted temperatures. Days with eclipses are shaded."
)
_STRESS = "Peak stresses, by the measure that judges each layer and bond, against any strengths."
_FRACTURE = "The energy that each crack would release, against any toughness that is stated."
_OWN_MODES = "The demand of each failure mode that the case adds, against its allowable."
_MOST_DIAGRAMS = 4  # of scenarios' heat flows, unless all pictures are asked for
_RESAMPLED = " The readings are resampled at the times of the run."
_PRINCIPAL = " Solid lines are the greater principal stress, dotted ones the lesser."
_PROBE_DETAILS = tuple(f"final_{axes}_Pa" for axes in COMPONENTS)

_NOTEBOOK = "notebook.html"
_MOST_DESIGNS = 10  # in a notebook


def run_page(result: RunRecord, pictures: bool) -> Page:
    case = stored_case(result.case_yaml)
    sections = _findings(result, case, plots=True, pictures=pictures)
    sections["Inputs"] = inputs(case, result.case_yaml)
    return _judged_page(result.summary, sections)


def envelope_page(envelope: EnvelopeRecord, pictures: bool) -> Page:
    summary, scenarios = envelope.summary, envelope.scenarios
    plot = _drawn(scenarios_plot(scenarios), _SCENARIOS)
    sections: dict[str, list[Any]] = {"Mission": _mission(summary), "Envelope": [plot]}
    hottest, coldest = hottest_and_coldest({name: run.summary for name, run in scenarios.items()})
    if not pictures:
        sections["Envelope"].append(
            "The command fem-coat report adds each scenario's plots and pictures."
        )
        views = field_views(scenarios[hottest], pictures)
        sections["Fields"] = [Heading(f"The hottest scenario, {hottest}"), *views] if views else []
    cases = {name: stored_case(result.case_yaml) for name, result in scenarios.items()}
    for name, result in scenarios.items():
        own = verdict_of(result.summary)
        parts: list[Any] = [Verdict(own["state"], opening.verdict_line(result.summary))]
        parts += [opening.modes_matrix(result.summary), limits_table(result.summary)]
        parts += [modes_table(result.summary), coatings_table(result.summary)]
        flows = pictures or len(scenarios) <= _MOST_DIAGRAMS or name in (hottest, coldest)
        findings = _findings(result, cases[name], plots=pictures, pictures=pictures, flows=flows)
        for title, section in findings.items():
            parts += [Heading(title), *section] if any(section) else []
        sections[f"Scenario {name}"] = parts
    for name, result in scenarios.items():
        sections[f"Inputs of {name}"] = inputs(cases[name], result.case_yaml)
    return _judged_page(summary, sections)


def _mission(summary: Summary) -> list[Any]:
    if "mission" not in summary:
        return []
    plot = _drawn(mission_plot(summary), _MISSION)
    return [Facts(mission_facts(summary)), plot, *mission_tables(summary)]


def study_page(study: StudyRecord, plots: list[Path]) -> Page:
    summary = study.summary
    pictures = [Picture(f"Also saved as {path.name}.", path.read_bytes(), "png") for path in plots]
    case = stored_case(study.case_yaml)
    sections: dict[str, list[Any]] = {
        "Plots": pictures,
        "Figures": study_tables(study),
        "Stack before it is varied": stack(case),
        "Inputs before they are varied": inputs(case, study.case_yaml),
    }
    subtitle = f"{study.kind}, by fem-coat {summary.get('version', '')}"
    lead = [Facts(study_findings(study))]
    name, warnings = summary.get("name", ""), summary.get("warnings", ())
    return Page(name, subtitle, _study_banner(study), warnings, lead, sections)


def _study_banner(study: StudyRecord) -> Verdict:
    verdict = study_verdict(study)
    return Verdict(verdict["state"], without_warnings(verdict["line"], study.summary["warnings"]))


def correlation_page(found: CorrelationRecord, plots: bool = True) -> Page:
    summary = found.summary
    lead = [fitted_table(summary), Facts(correlation_facts(summary))]
    plot = _drawn(measured_plot(found.curves, found.before), CAPTION) if plots else None
    sections: dict[str, list[Any]] = {
        "Measurements": [agreement_table(summary), plot],
        "Inputs as fitted": inputs(stored_case(found.case_yaml), found.case_yaml),
    }
    subtitle = f"correlation, by fem-coat {summary['version']}"
    return Page(summary["name"], subtitle, None, summary["warnings"], lead, sections)


def _judged_page(summary: Summary, sections: dict[str, list[Any]]) -> Page:
    """A page that opens with the verdict, the limits, and the layers and bonds against modes."""
    analysis = summary.get("analysis") or "uniform temperature"
    model = str(summary.get("model", "")).replace("d", "-D")
    subtitle = f"{model}, {analysis}; solved by fem-coat {summary.get('version', '')}"
    lead = [opening.modes_matrix(summary), limits_table(summary, on_modes=False)]
    lead.append(scenarios_table(summary))
    margins = [modes_table(summary), limits_table(summary, on_modes=True)]
    margins += [coupons_table(summary), coatings_table(summary)]
    sections = {"Margins": margins} | sections
    warnings = summary.get("warnings", ())
    return Page(summary.get("name", ""), subtitle, _verdict(summary), warnings, lead, sections)


def _verdict(summary: Summary) -> Verdict:
    """The verdict's line, and the facts that a reader looks for first."""
    facts = []
    if body := summary.get("temperature"):
        facts.append(f"Temperature{' of the body' * ('nodes' in summary)}: {_span(body)}.")
    if nodes := [f"{name} {_span(each)}" for name, each in summary.get("nodes", {}).items()]:
        facts.append(f"Temperature of the nodes: {'; '.join(nodes)}.")
    facts += [f"{label}: {text}." for label, text in opening.context_facts(summary).items()]
    if count := len(summary.get("warnings", ())):
        facts.append(f"Read the {'warning' if count == 1 else f'{count} warnings'} below.")
    if step := opening.next_step(summary):
        facts.append(f"Next: {step}")
    return Verdict(verdict_of(summary)["state"], opening.verdict_line(summary), facts)


def _span(place: Summary) -> str:
    return " to ".join(dict.fromkeys(celsius(place[key]) for key in ("min_K", "max_K"))) + " °C"


def _findings(
    result: RunRecord, case: dict[str, Any], plots: bool, pictures: bool, flows: bool = True
) -> dict[str, list[Any]]:
    summary = result.summary

    def plot(draw: Any, caption: str, *subject: Any) -> Picture | None:
        return _drawn(draw(*(subject or [result])), caption) if plots else None

    # What the plot of the limits has shown is not drawn again.
    limited = bounds(result).keys()
    temperatures = {BODY, *history_plots.named_points(result)} - limited
    heaters = {f"heaters.{name}.power_W" for name in summary.get("heaters", ())} - limited
    warps = WARP not in limited or "panels" in summary
    listed = is_listed(summary)

    mass = facts({"mass_per_area_kg_m2": summary.get("mass_per_area_kg_m2")})
    orbit = summary.get("orbit", {})
    flight = _merged([settings(case, "orbit", "environment"), facts(orbit)])
    anomaly = result.history.get("orbit.true_anomaly_rad", [None])[0]
    behaviour = run_tables.cycling_facts(summary) | run_tables.deformation_facts(summary)
    behaviour |= run_tables.accuracy_facts(summary)
    crowded = load_plots.is_crowded(result)
    diagram = flow_diagram.flow_diagram(summary, case) if flows else None
    flux = "Flux absorbed by the faces" + " that absorb most; history.csv has all" * crowded + "."
    return {
        "Against the limits": [plot(limits_plot, _LIMITS)],
        "Stack" if "panel" in case else "Body": _merged([*stack(case), mass]),
        "Orbit": [*flight, plot(orbit_plot, _ORBIT, orbit, anomaly)] if orbit else [],
        "Stated loads": [
            load_plots.loads_table(result, case),
            plot(load_plots.loads_plot, "The stated loads that vary.", result, True),
        ],
        "Surfaces and absorbed flux": [
            run_tables.faces_table(summary),
            plot(load_plots.flux_plot, flux),
            plot(history_plots.cells_plot, "The electrical power that the solar cells give."),
        ],
        "Temperature": [
            run_tables.temperatures_table(summary),
            plot(history_plots.temperature_plot, "Temperature over time.")
            if temperatures and not listed
            else None,
        ],
        "Measurements": [
            agreement_table(summary),
            plot(measured_plot, CAPTION + _RESAMPLED, curves_in(result.history)),
        ],
        "Nodes and links": [
            stated(case, "nodes", "Node"),
            stated(case, "links", "Link"),
            links_table(summary),
            plot(history_plots.link_plot, "The heat that each link carries."),
        ],
        "Heaters": [
            run_tables.heaters_table(summary),
            plot(history_plots.heater_plot, "The power that each heater draws.")
            if heaters
            else None,
        ],
        "Through the thickness": [
            plot(
                profile_plot, _PROFILE + _PRINCIPAL * ("stress" in summary), result.profile, listed
            )
        ],
        "Stress": [
            *run_tables.stress_tables(summary),
            records("", "Probe", stressed(summary, "probes"), _PROBE_DETAILS),
            Facts(behaviour) if behaviour else None,
            plot(mode_plots.stress_plot, _STRESS),
            plot(mode_plots.fracture_plot, _FRACTURE),
            plot(mode_plots.own_modes_plot, _OWN_MODES),
            plot(history_plots.warp_plot, "Warp about the best-fit plane.") if warps else None,
        ],
        "Energy balance": [
            _drawn(diagram, flow_diagram.CAPTION),
            flows_table(summary),
            figures.energy(summary),
        ],
        "Fields": field_views(result, pictures) if plots else [],
    }


def _merged(parts: list[Any]) -> list[Any]:
    """With all facts in one list, at the end."""
    lists = [part.entries for part in parts if isinstance(part, Facts)]
    entries = {label: text for each in lists for label, text in each.items()}
    return [*(part for part in parts if not isinstance(part, Facts)), entries and Facts(entries)]


def _drawn(figure: Figure | None, caption: str) -> Picture | None:
    return Picture(caption, figure_bytes(figure, "svg"), "svg+xml") if figure else None


def run_html(summary: dict[str, Any]) -> str:
    """Of one run, or of the envelope of scenarios."""
    page = _judged_page(summary, {})
    return render(replace(page, lead=[*page.lead, *page.sections["Margins"]]), _NOTEBOOK)


def study_html(study: StudyRecord) -> str:
    lead = [Facts(study_findings(study)), *study_tables(study, _MOST_DESIGNS, "to_dataframe()")]
    name, warnings = study.summary["name"], study.summary["warnings"]
    return render(Page(name, study.kind, _study_banner(study), warnings, lead), _NOTEBOOK)


def correlation_html(found: CorrelationRecord) -> str:
    return render(correlation_page(found, plots=False), _NOTEBOOK)


def fit_html(
    method: str,
    usable: bool,
    facts: dict[str, str],
    tables: Sequence[TextTable],
    warnings: Sequence[str],
) -> str:
    verdict = None if usable else Verdict("fails", "Do not use it.", ["The warnings say why."])
    return render(Page("Fit", method, verdict, warnings, [Facts(facts), *tables]), _NOTEBOOK)
