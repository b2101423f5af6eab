"""The report's plots and photos."""

from tianjian.api.reports.case import Case, aside, photo_paths, phrase, subject
from tianjian.api.reports.charts import draw
from tianjian.api.reports.pdf.content import Words
from tianjian.api.reports.pdf.document import Document
from tianjian.api.reports.pdf.pictures import Picture
from tianjian.standards import cells, plots
from tianjian.text import t


def charts(doc: Document, case: Case) -> None:
    chosen = {item["id"] for item in (*case.items("items"), *case.items("unclassified"))}
    drawn = plots(case.layout.id, case.readings)
    if case.choosing:
        drawn = [plot for plot in drawn if chosen.intersection(plot["items"])]
    if case.evaluation["basis"] == "results":
        drawn = [{**plot, "low": None, "high": None} for plot in drawn]
    figures = [
        (
            Picture(draw(plot, doc.language).encode(), "svg"),
            phrase(t(f"图 {n}：", f"Figure {n}. "), plot["title"], aside(cells.scope_name(plot["machine"]))),
        )
        for n, plot in enumerate(drawn, start=1)
    ]
    if figures:
        doc.chapter(t("附图", "Plots"))
        doc.figures(figures, 52)


def photos(doc: Document, case: Case) -> None:
    lacking = t("照片未送达服务器", "The photo has not reached the server")
    taken = [each for each in photo_paths(case.layout, case.readings).items() if case.shows(each[1].table)]
    figures: list[tuple[Picture | Words, Words]] = [
        (
            case.photos.get(case.readings[path], lacking),
            phrase(t(f"照片 {number}：", f"Photo {number}. "), subject(found)),
        )
        for number, (path, found) in enumerate(taken, start=1)
    ]
    if figures:
        doc.chapter(t("照片", "Photos"))
        doc.figures(figures, 62)
