"""A script that prints "signed" if FOLDER/given.pdf is FOLDER/issued.pdf with signatures added, and no more.

It parses what a stranger sent, so it has a process of its own, with a limit on its memory. It judges the
content and not the signer, so it trusts no certificate and fetches nothing.
"""

import io
import sys
from collections import Counter
from pathlib import Path

from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign.diff_analysis import DEFAULT_DIFF_POLICY, DiffResult
from pyhanko.sign.fields import enumerate_sig_fields
from pyhanko.sign.validation.generic_cms import validate_sig_integrity
from pyhanko.sign.validation.pdf_embedded import EmbeddedPdfSignature
from pyhanko.sign.validation.status import SignatureCoverageLevel

#: A signature's picture hides what lies under it. On one page they may cover 80 mm square: four seals.
_MOST_COVERED_PT2 = (80 / 25.4 * 72) ** 2
#: Flags that let a picture outgrow its rectangle when the page is zoomed or turned.
_NO_ZOOM_OR_ROTATE = 8 | 16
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


def _covers_little(given: PdfFileReader) -> bool:
    covered = Counter[int]()
    for number in range(given.root["/Pages"]["/Count"]):
        page = given.find_page_for_modification(number)[0].get_object()  # type: ignore[no-untyped-call]
        for widget in (each.get_object() for each in page["/Annots"]) if "/Annots" in page else ():
            left, bottom, right, top = map(float, widget["/Rect"])
            area = round(abs(right - left) * abs(top - bottom))
            if widget["/Subtype"] != "/Widget" or (area and widget.get("/F", 0) & _NO_ZOOM_OR_ROTATE):
                return False
            covered[number] += area
    return all(area <= _MOST_COVERED_PT2 for area in covered.values())


def _title(reader: PdfFileReader) -> object:
    return reader.document_meta_view.title


def only_signed(issued_pdf: bytes, given_pdf: bytes) -> bool:
    if not (given_pdf.startswith(issued_pdf) and given_pdf.rstrip(b"\r\n").endswith(b"%%EOF")):
        return False
    issued, given = PdfFileReader(io.BytesIO(issued_pdf)), PdfFileReader(io.BytesIO(given_pdf))
    base = issued.xrefs.total_revisions - 1
    # What was appended might be a whole other document, which makes no use of the bytes before it.
    if given.xrefs.get_startxref_for_revision(base) != issued.xrefs.get_startxref_for_revision(base):
        return False
    added = [each for each in given.embedded_signatures if each.signed_revision > base]
    if not any(each.sig_object_type == "/Sig" for each in added) or not all(map(_is_sound, added)):
        return False
    last = added[-1]
    # Only a store of validation data may follow the last signature.
    ends_there = last.evaluate_signature_coverage() == SignatureCoverageLevel.ENTIRE_FILE
    if not ends_there and (
        "/DSS" not in given.root or last.signed_revision != given.xrefs.total_revisions - 2
    ):
        return False
    return (
        isinstance(DEFAULT_DIFF_POLICY.review_file(given, base), DiffResult)
        and not list(enumerate_sig_fields(given, filled_status=False))
        and _title(given) == _title(issued)
        and _covers_little(given)
    )


if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    folder = Path(sys.argv[1])
    if only_signed((folder / "issued.pdf").read_bytes(), (folder / "given.pdf").read_bytes()):
        sys.stdout.write("signed")
