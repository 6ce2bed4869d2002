"""report.html: one file that opens with no network."""

from pathlib import Path

from fem_coat.records import EnvelopeRecord, RunRecord, StudyRecord
from fem_coat.records.findings import RESULT_FOLDER, STUDY_FOLDER, CorrelationRecord
from fem_coat.storage.folder import SafeFolder, StrPath
from fem_coat.views.report.page import render
from fem_coat.views.report.pages import correlation_page, envelope_page, run_page, study_page

__all__ = ["REPORT", "write_report"]

REPORT = "report.html"


def write_report(
    stored: RunRecord | EnvelopeRecord | StudyRecord | CorrelationRecord,
    directory: StrPath,
    *,
    pictures: bool = False,
    out: StrPath | None = None,
) -> Path:
    """Write the report of the run, scenarios or study that is saved in `directory`.

    It goes there too, or into the folder `out`. `pictures` adds further 3-D pictures, and the
    plots of every scenario.
    """
    kind = RESULT_FOLDER
    if isinstance(stored, RunRecord):
        page = run_page(stored, pictures)
    elif isinstance(stored, EnvelopeRecord):
        page = envelope_page(stored, pictures)
    elif isinstance(stored, CorrelationRecord):
        kind, page = STUDY_FOLDER, correlation_page(stored)
    else:
        kind = STUDY_FOLDER
        with SafeFolder(directory, kind).reading() as names:
            plots = [Path(directory, name) for name in names if name.endswith(".png")]
            plots.sort(key=lambda path: path.stem not in ("window", "modes"))  # the verdict leads
            page = study_page(stored, [path for path in plots if path.is_file()])
    folder = SafeFolder(out or directory, kind)
    with folder.adding() as staging:
        (staging / REPORT).write_bytes(render(page).encode(errors="replace"))
    return folder.path / REPORT
