"""Where the heat goes, as plain text for the terminal and the report alike."""

from fem_coat.model.loads import CAUSES
from fem_coat.records import Summary
from fem_coat.views.text.run_tables import shown_runs
from fem_coat.views.text.table import TextTable
from fem_coat.views.text.wording import planet_infrared

_MOST_SCENARIOS = 4
_CAUSES = (*CAUSES, "links")


def links_table(summary: Summary) -> TextTable | None:
    rows = [
        [name, *(f"{link[key]:z.3f}" for key in ("mean_W", "min_W", "max_W"))]
        for name, link in summary.get("links", {}).items()
    ]
    note = "Heat is positive from a link's first end to its second."
    return TextTable("", ["Link", "mean W", "min W", "max W"], rows, note=note) if rows else None


def flows_tables(summary: Summary) -> list[TextTable | None]:
    """Of a run, or of each scenario; of many scenarios, only the hottest and the coldest."""
    runs = shown_runs(summary.get("scenarios", {"": summary}), _MOST_SCENARIOS)
    return [flows_table(run, name) for name, run in runs.items()]


def flows_table(summary: Summary, scenario: str = "") -> TextTable | None:
    """A row for each face, patch, region and node, and a column for each cause that matters."""
    flows = summary.get("energy", {}).get("flows", {})
    parts = [each for section in flows.values() for each in section.items()]
    causes = [c for c in _CAUSES if any(abs(part.get(f"{c}_W", 0)) >= 5e-4 for _, part in parts)]
    if not causes:
        return None
    keys = [f"{cause}_W" for cause in (*causes, "net")]
    rows = [
        [name, *(f"{part[key]:z.3f}" if key in part else "" for key in keys)]
        for name, part in parts
    ]
    words = {"solar": "sun", "earth_ir": planet_infrared(summary)}
    first = f"{scenario}: mean heat in, W" if scenario else "Mean heat in, W"
    headers = [first, *(words.get(cause, cause.replace("_", " ")) for cause in causes), "net"]
    note = "What goes out is negative. A face's net heat is conducted into the body."
    return TextTable("", headers, rows, note=note)
