"""A PAdES signature on a PDF. Nothing is fetched: it has no time stamp and no revocation data."""

import io

from cryptography.hazmat.primitives.serialization import Encoding

from tianjian.api.lab.certificate import Credential


def signed(pdf: bytes, credential: Credential, reason: str) -> bytes:
    """The signature has no picture. The seal is on the page, where every viewer and printer shows it."""
    # Half a second to import, which a lab that does not sign need not spend.
    from pyhanko import keys
    from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
    from pyhanko.sign import fields, signers
    from pyhanko_certvalidator.registry import SimpleCertificateStore

    own, *issuers = (
        next(keys.load_certs_from_pemder_data(each.public_bytes(Encoding.DER))) for each in credential.chain
    )
    key = keys.load_private_key_from_pemder_data(credential.key, None)
    known = SimpleCertificateStore.from_certs(issuers)  # type: ignore[no-untyped-call]
    signer = signers.SimpleSigner(own, key, known)
    about = signers.PdfSignatureMetadata("Lab", reason=reason, subfilter=fields.SigSeedSubFilter.PADES)
    output = io.BytesIO()
    signers.sign_pdf(IncrementalPdfFileWriter(io.BytesIO(pdf)), about, signer, output=output)
    return output.getvalue()
