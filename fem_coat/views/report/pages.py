"""What the report of a run, of scenarios and of a study holds, and in which order."""

from pathlib import Path
from typing import Any

from matplotlib.figure import Figure

from fem_coat.records import EnvelopeRecord, RunRecord, StudyRecord
from fem_coat.records.curves import curves_in
from fem_coat.records.findings import CorrelationRecord
from fem_coat.views.cycling import cycling_facts
from fem_coat.views.deflection import deflection_facts, panels_table
from fem_coat.views.heat_tables import flows_table, links_table
from fem_coat.views.measured_plots import CAPTION, measured_plot
from fem_coat.views.measured_tables import agreement_table, correlation_facts, fitted_table
from fem_coat.views.report import figures, history_plots
from fem_coat.views.report.figures import Summary, facts, records
from fem_coat.views.report.inputs import inputs, settings, stack, stated, stored_case
from fem_coat.views.report.orbit_plot import orbit_plot
from fem_coat.views.report.page import Facts, Heading, Page, Picture
from fem_coat.views.report.pictures import field_views
from fem_coat.views.report.profile_plots import profile_plot
from fem_coat.views.report.verdict import verdict
from fem_coat.views.study_findings import study_findings
from fem_coat.views.study_tables import envelope_table, study_tables
from fem_coat.views.style import figure_bytes
from fem_coat.views.verdict_tables import coatings, driving_forces, limits_table

_PROFILE = (
    "Through the thickness at the panel's centre, front on top. "
    "A thin layer is stretched by the factor beside its name."
)
_ORBIT = (
    "The orbit at time 0, to scale. From above, the spacecraft moves anticlockwise, and the "
    "shadow is shown where it crosses the orbit's plane."
)
_RESAMPLED = " The readings are resampled at the times of the run."
_PRINCIPAL = " Solid lines are the greater principal stress, dotted ones the lesser."
# What the margins and the tables of stress have shown already.
_STRESS_PARTS = (
    *("layers", "interfaces", "probes", "panels", "averaging_length_m"),
    *("deflection", "buckling_factor", "cyclic_response"),
)
_INTERFACE_DETAILS = (
    "between",
    "criterion",
    "strength_Pa",
    "margin",
    "peel_time_s",
    "shear_time_s",
)
_PROBE_DETAILS = tuple(f"final_{axes}_Pa" for axes in ("xx", "yy", "zz", "xy", "yz", "xz"))


def run_page(result: RunRecord, pictures: bool) -> Page:
    case = stored_case(result.case_yaml)
    sections = _findings(result, case, plots=True, pictures=pictures)
    sections["Inputs"] = inputs(case, result.case_yaml)
    return judged_page(result.summary, sections)


def envelope_page(envelope: EnvelopeRecord, pictures: bool) -> Page:
    summary, scenarios = envelope.summary, envelope.scenarios
    plot = history_plots.scenarios_plot(scenarios, summary)
    caption = "The hottest and the coldest point of the body in each scenario."
    sections: dict[str, list[Any]] = {"Envelope": [envelope_table(summary), _drawn(plot, caption)]}
    if not pictures:
        sections["Envelope"].append(
            "The command fem-coat report adds each scenario's plots and pictures."
        )
    cases = {name: stored_case(result.case_yaml) for name, result in scenarios.items()}
    for name, result in scenarios.items():
        parts = _margins(result.summary)
        for title, section in _findings(
            result, cases[name], plots=pictures, pictures=pictures
        ).items():
            parts += [Heading(title), *section] if any(section) else []
        sections[f"Scenario {name}"] = parts
    for name, result in scenarios.items():
        sections[f"Inputs of {name}"] = inputs(cases[name], result.case_yaml)
    return judged_page(summary, sections)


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
    return Page(
        summary.get("name", ""), subtitle, None, summary.get("warnings", ()), lead, sections
    )


def correlation_page(found: CorrelationRecord, plots: bool = True) -> Page:
    summary = found.summary
    lead = [fitted_table(summary), Facts(correlation_facts(summary))]
    plot = _drawn(measured_plot(found.curves), CAPTION) if plots else None
    sections: dict[str, list[Any]] = {
        "Measurements": [agreement_table(summary), plot],
        "Inputs as fitted": inputs(stored_case(found.case_yaml), found.case_yaml),
    }
    subtitle = f"correlation, by fem-coat {summary['version']}"
    return Page(summary["name"], subtitle, None, summary["warnings"], lead, sections)


def judged_page(summary: Summary, sections: dict[str, list[Any]]) -> Page:
    """A page that opens with the verdict, the limits and the margins."""
    analysis = summary.get("analysis") or "uniform temperature"
    model = str(summary.get("model", "")).replace("d", "-D")
    subtitle = f"{model}, {analysis}; solved by fem-coat {summary.get('version', '')}"
    lead = [limits_table(summary), *_margins(summary)]
    warnings = summary.get("warnings", ())
    return Page(summary.get("name", ""), subtitle, verdict(summary), warnings, lead, sections)


def _margins(summary: Summary) -> list[Any]:
    behaviour = deflection_facts(summary) | cycling_facts(summary)
    tables = [figures.margins(summary), driving_forces(summary), coatings(summary)]
    return [*tables, Facts(behaviour) if behaviour else None]


def _findings(
    result: RunRecord, case: dict[str, Any], plots: bool, pictures: bool
) -> dict[str, list[Any]]:
    summary = result.summary

    def plot(draw: Any, caption: str, subject: Any = result) -> Picture | None:
        return _drawn(draw(subject), caption) if plots else None

    mass = facts({"mass_per_area_kg_m2": summary.get("mass_per_area_kg_m2")})
    orbit = summary.get("orbit", {})
    flight = _merged([settings(case, "orbit", "environment"), facts(orbit)])
    lit = [*summary.get("faces", {}).values(), *summary.get("patches", {}).values()]
    crowded = sum("emittance" in each for each in lit) > history_plots.MOST_FACES
    flux = "Flux absorbed by the faces" + " that absorb most; history.csv has all" * crowded + "."
    return {
        "Stack" if "panel" in case else "Body": _merged([*stack(case), mass]),
        "Orbit": [*flight, plot(orbit_plot, _ORBIT, orbit)] if orbit else [],
        "Surfaces and absorbed flux": [
            figures.surfaces(summary),
            plot(history_plots.flux_plot, flux),
            plot(history_plots.cells_plot, "The electrical power that the solar cells give."),
        ],
        "Temperature": [
            figures.temperatures(summary),
            plot(history_plots.temperature_plot, "Temperature over time."),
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
            records("", "Heater", summary.get("heaters")),
            plot(history_plots.heater_plot, "The power that each heater draws."),
        ],
        "Through the thickness": [
            plot(profile_plot, _PROFILE + _PRINCIPAL * ("stress" in summary), result.profile)
        ],
        "Stress": [
            figures.stresses(summary),
            records("", "Interface", figures.stressed(summary, "interfaces"), _INTERFACE_DETAILS),
            records("", "Probe", figures.stressed(summary, "probes"), _PROBE_DETAILS),
            panels_table(summary),
            facts(summary.get("stress"), _STRESS_PARTS),
            plot(
                history_plots.stress_plot, "Each layer's peak stress over time, and its strength."
            ),
        ],
        "Energy balance": [flows_table(summary), figures.energy(summary)],
        "Fields": field_views(result, pictures) if plots else [],
    }


def _merged(parts: list[Any]) -> list[Any]:
    """With all facts in one list, at the end."""
    lists = [part.entries for part in parts if isinstance(part, Facts)]
    entries = {label: text for each in lists for label, text in each.items()}
    return [*(part for part in parts if not isinstance(part, Facts)), entries and Facts(entries)]


def _drawn(figure: Figure | None, caption: str) -> Picture | None:
    return Picture(caption, figure_bytes(figure, "svg"), "svg+xml") if figure else None
