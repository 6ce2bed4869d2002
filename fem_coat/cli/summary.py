"""A run's summary in the terminal."""

from fem_coat.cli.output import print_paragraph, print_tables, print_verdict
from fem_coat.records import Summary
from fem_coat.verdict import verdict_of
from fem_coat.views.text import opening, run_tables
from fem_coat.views.text.fit_tables import agreement_table
from fem_coat.views.text.mission_tables import mission_facts, mission_tables
from fem_coat.views.text.run_tables import flows_tables, links_table
from fem_coat.views.text.verdict_tables import verdict_tables


def print_summary(summary: Summary, *, details: bool = False) -> None:
    """One screen of what a run or an envelope found. `details` gives the whole of each table."""
    print_verdict(verdict_of(summary)["state"], opening.verdict_line(summary))
    analysis = summary.get("analysis") or "uniform temperature"
    worst = ", the worst of all scenarios" * ("scenarios" in summary)
    print(f"\n{summary['name']}: {summary['model']}, {analysis}{worst}")
    if details:
        _print_details(summary)
        print_tables(mission_tables(summary))
        print_paragraph(mission_facts(summary))
        print_tables(verdict_tables(summary))
    else:
        print_tables([opening.main_temperatures(summary), opening.nearest_table(summary)])
        print_paragraph(opening.context_facts(summary))
    if step := opening.next_step(summary):
        print(f"\nNext: {step}")


def _print_details(summary: Summary) -> None:
    tables = [run_tables.temperatures_table(summary), agreement_table(summary)]
    tables += [run_tables.faces_table(summary), run_tables.heaters_table(summary)]
    tables += [links_table(summary), *flows_tables(summary), *run_tables.stress_tables(summary)]
    print_tables(tables)
    facts = run_tables.cycling_facts(summary) | run_tables.deformation_facts(summary)
    if orbit := summary.get("orbit"):
        minutes, eclipse = orbit["period_s"] / 60, orbit["eclipse_fraction"]
        facts["Orbit"] = f"{minutes:.1f} min, {eclipse * 100:.1f} % of it in eclipse"
        if "body" in orbit:
            facts["Orbit"] += f", about {orbit['body'].capitalize()}".replace("Moon", "the Moon")
    if mass := summary.get("mass_per_area_kg_m2"):
        facts["Mass per area"] = f"{mass:.4g} kg/m²"
    facts |= run_tables.accuracy_facts(summary)
    if "energy" in summary:
        facts["Energy imbalance"] = f"{summary['energy']['imbalance']:.1e}"
    print_paragraph(facts)
