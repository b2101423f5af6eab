"""From a trial in the store to the case that is printed."""

from datetime import UTC, datetime

from sqlalchemy import Connection

from tianjian.api.accounts.users import display_names
from tianjian.api.lab.calibration import uses
from tianjian.api.lab.emblems import Kind, emblem
from tianjian.api.lab.methods import confirmed
from tianjian.api.lab.profile import profile
from tianjian.api.reports.case import Case, photo_paths
from tianjian.api.reports.pdf import pictures
from tianjian.api.reports.pdf.pictures import Picture
from tianjian.api.reports.subject import Subject
from tianjian.sync import photos


def picture(conn: Connection, kind: Kind) -> Picture | None:
    png = emblem(conn, kind)
    return Picture(png, "png") if png else None


def _photos(conn: Connection, dossier: Subject) -> dict[str, Picture]:
    digests = {dossier.readings[path] for path in photo_paths(dossier.layout, dossier.readings)}
    arrived = (photos.get(conn, digest, dossier.id) for digest in digests)
    return {photo.sha256: pictures.photo(photo.data) for photo in arrived if photo}


def gather(conn: Connection, dossier: Subject, *, with_photos: bool = True) -> Case:
    """As a draft."""
    signatures = dossier.submitted, dossier.reviewed, dossier.approved, *dossier.accepted.values()
    names = {each.by for each in signatures if each} | dossier.takers
    names |= {name for op in dossier.ops for name in (op.author, op.imported_by) if name}
    return Case(
        dossier.layout,
        dossier.readings,
        dossier.evaluation,
        made=datetime.now(UTC),
        instruments=uses(conn, dossier.layout, dossier.readings, dossier.evaluation["conflicts"]),
        ops=dossier.ops,
        trial_id=dossier.id,
        lab=profile(conn),
        logo=picture(conn, "logo"),
        photos=_photos(conn, dossier) if with_photos else {},
        people=display_names(conn, names),
        submitted=dossier.submitted,
        reviewed=dossier.reviewed,
        approved=dossier.approved,
        accepted=dossier.accepted,
        self_reviewed=dossier.self_reviewed,
        methods=confirmed(conn),
        reasons=dossier.reasons,
    )
