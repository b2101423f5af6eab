"""The report's plots and photos."""

from tianjian.api.reports.case import Case, aside, photo_paths, phrase, subject
from tianjian.api.reports.charts import draw
from tianjian.api.reports.pdf.content import Words
from tianjian.api.reports.pdf.document import Document
from tianjian.api.reports.pdf.pictures import Picture
from tianjian.standards import cells, plots
from tianjian.text import t


def charts(doc: Document, case: Case) -> None:
    figures = [
        (
            Picture(draw(plot, doc.language).encode(), "svg"),
            phrase(t(f"图 {n}：", f"Figure {n}. "), plot["title"], aside(cells.scope_name(plot["machine"]))),
        )
        for n, plot in enumerate(plots(case.layout.id, case.readings), start=1)
    ]
    if figures:
        doc.chapter(t("附图", "Plots"))
        doc.figures(figures, 52)


def photos(doc: Document, case: Case) -> None:
    lacking = t("照片未送达服务器", "The photo has not reached the server")
    figures: list[tuple[Picture | Words, Words]] = [
        (
            case.photos.get(case.readings[path], lacking),
            phrase(t(f"照片 {number}：", f"Photo {number}. "), subject(found)),
        )
        for number, (path, found) in enumerate(photo_paths(case.layout, case.readings).items(), start=1)
    ]
    if figures:
        doc.chapter(t("照片", "Photos"))
        doc.figures(figures, 62)
