"""A script that prints "signed" if FOLDER/given.pdf is FOLDER/issued.pdf with signatures added, and no more.

It parses what a stranger sent, so it has a process of its own, with a limit on its memory. It judges the
content and not the signer, so it trusts no certificate and fetches nothing.
"""

import io
import re
import sys
from collections.abc import Set
from pathlib import Path
from typing import Any

from pyhanko.pdf_utils.generic import DictionaryObject, IndirectObject
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.validation.generic_cms import validate_sig_integrity
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko.sign.validation.status import SignatureCoverageLevel

#: A signature's picture hides what lies under it. On one page they may cover 80 mm square: four seals.
_MOST_COVERED_PT2 = (80 / 25.4 * 72) ** 2
#: Flags that let a picture outgrow its rectangle when the page is zoomed or turned.
_NO_ZOOM_OR_ROTATE = 8 | 16
#: What signing may change in the catalog, and what its form may hold.
_SIGNERS_KEYS = {"/AcroForm", "/DSS", "/Extensions", "/Metadata", "/Perms", "/Version"}
_FORM_KEYS = {"/Fields", "/SigFlags", "/DA", "/DR"}
_HEADING = re.compile(rb"(?<!\d)(\d{1,9})\s+(\d{1,5})\s+obj")
_MOST_MEMORY = 2**31


def _is_sound(signature: EmbeddedPdfSignature) -> bool:
    if signature.evaluate_signature_coverage() < SignatureCoverageLevel.ENTIRE_REVISION:
        return False
    if signature.sig_object_type == "/DocTimeStamp":
        return True
    return all(
        validate_sig_integrity(
            signature.signer_info, signature.signer_cert, "data", signature.compute_digest()
        )
    )


def _number(holder: DictionaryObject, key: str) -> int | None:
    entry = holder.get(key)
    return entry.idnum if isinstance(entry, IndirectObject) else None


def _listed(holder: DictionaryObject, key: str) -> list[Any]:
    return [each.get_object() for each in holder[key]] if key in holder else []


def _alike(old: DictionaryObject, new: DictionaryObject, but: Set[str]) -> bool:
    """References are compared as references."""
    return all(old.get(key) == new.get(key) for key in (old.keys() | new.keys()) - but)


def _pages(reader: PdfFileReader) -> list[Any]:
    count = reader.root["/Pages"]["/Count"]
    return [reader.find_page_for_modification(n)[0] for n in range(count)]  # type: ignore[no-untyped-call]


def _written(reader: PdfFileReader, since: int) -> set[tuple[int, int]]:
    """The objects that the revisions from this one on define or delete, each with its generation."""
    xrefs = reader.xrefs
    return {
        (ref.idnum, ref.generation)
        for revision in range(since, xrefs.total_revisions)
        for ref in (*xrefs.explicit_refs_in_revision(revision), *xrefs.refs_freed_in_revision(revision))
        if ref.idnum
    }


def _keeps_content(issued: PdfFileReader, given: PdfFileReader, tail: bytes) -> bool:
    """Of the issued objects, only those that list signatures, and the metadata, may be written again."""
    root, pages = issued.root, _pages(issued)
    free = {issued.root_ref.idnum, _number(issued.trailer_view, "/Info"), *(page.idnum for page in pages)}
    free |= {_number(root, "/Metadata"), _number(root, "/AcroForm")}
    free |= {_number(root["/AcroForm"], "/Fields")} if "/AcroForm" in root else set()
    free |= {_number(page.get_object(), "/Annots") for page in pages}
    # A viewer that repairs a file finds objects by their headings, whatever the cross-references say.
    written = {(int(number), int(generation)) for number, generation in _HEADING.findall(tail)}
    written |= _written(given, issued.xrefs.total_revisions)
    old = {number for number, _ in _written(issued, 0)}
    return (
        # Viewers disagree on whether a later generation of an object replaces it.
        all(number in free and not generation for number, generation in written if number in old)
        and _alike(root, given.root, _SIGNERS_KEYS)
        and all(
            _alike(x.get_object(), new.get_object(), {"/Annots"})
            for x, new in zip(pages, _pages(given), strict=True)
        )
        and given.document_meta_view.title == issued.document_meta_view.title
    )


def _shows_only_signatures(given: PdfFileReader) -> bool:
    form, signed = given.root["/AcroForm"], [each.sig_field for each in given.embedded_signatures]
    if form.keys() - _FORM_KEYS or len(form["/Fields"]) != len(signed):
        return False
    widgets = [each for field in signed for each in _listed(field, "/Kids") or [field]]
    for page in (each.get_object() for each in _pages(given)):
        covered = 0
        for shown in _listed(page, "/Annots"):
            left, bottom, right, top = map(float, shown["/Rect"])
            covered += (area := round(abs(right - left) * abs(top - bottom)))
            grows = area and "/F" in shown and shown["/F"] & _NO_ZOOM_OR_ROTATE
            acts = any(x.keys() & {"/A", "/AA"} for x in (shown, *signed))
            if shown not in widgets or shown["/Subtype"] != "/Widget" or grows or acts:
                return False
        if covered > _MOST_COVERED_PT2:
            return False
    return True


def only_signed(issued_pdf: bytes, given_pdf: bytes) -> bool:
    """pyHanko's own comparison of revisions cannot start from a file that has no signature field."""
    if not (given_pdf.startswith(issued_pdf) and given_pdf.rstrip(b"\r\n").endswith(b"%%EOF")):
        return False
    # Poppler's signatures, for one, fail a strict reading.
    issued, given = (PdfFileReader(io.BytesIO(pdf), strict=False) for pdf in (issued_pdf, given_pdf))
    base = issued.xrefs.total_revisions - 1
    # What was appended might be a whole other document, which makes no use of the bytes before it.
    if given.xrefs.get_startxref_for_revision(base) != issued.xrefs.get_startxref_for_revision(base):
        return False
    added = [each for each in given.embedded_signatures if each.signed_revision > base]
    if given.encrypted or not any(each.sig_object_type == "/Sig" for each in added):
        return False
    # Only a store of validation data may follow the last signature.
    follows = given.xrefs.total_revisions - 1 - added[-1].signed_revision
    ends_there = added[-1].evaluate_signature_coverage() == SignatureCoverageLevel.ENTIRE_FILE
    return (
        (ends_there or (follows == 1 and "/DSS" in given.root))
        and len(given.embedded_signatures) == len(issued.embedded_signatures) + len(added)
        and all(map(_is_sound, added))
        and _keeps_content(issued, given, given_pdf[len(issued_pdf) :])
        and _shows_only_signatures(given)
    )


if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    folder = Path(sys.argv[1])
    if only_signed((folder / "issued.pdf").read_bytes(), (folder / "given.pdf").read_bytes()):
        sys.stdout.write("signed")
