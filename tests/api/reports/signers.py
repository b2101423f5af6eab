"""Certificates that the tests make for themselves, and signatures added with them."""

import base64
import io
import subprocess
from datetime import UTC, datetime, timedelta

from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import pkcs12
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.sign import fields, signers

CERTIFICATE = "/api/v1/lab/certificate"
PASSWORD = "合成密码 s3cret"


def p12(key=None, name="示例检验站（合成）", days=30, password=PASSWORD):
    key, now = key or ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    subject = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, name)])
    start, end = now - timedelta(days=90), now + timedelta(days=days)
    builder = x509.CertificateBuilder(
        subject, subject, key.public_key(), x509.random_serial_number(), start, end
    )
    locked = serialization.BestAvailableEncryption(password.encode())
    return pkcs12.serialize_key_and_certificates(
        b"lab", key, builder.sign(key, hashes.SHA256()), None, locked
    )


def upload(content, password=PASSWORD):
    return {"pkcs12": base64.b64encode(content).decode(), "password": password}


def updated(pdf, change):
    """With an incremental update, which leaves the bytes before it alone."""
    writer, output = IncrementalPdfFileWriter(io.BytesIO(pdf)), io.BytesIO()
    change(writer)
    writer.write(output)
    return output.getvalue()


def signed_by_poppler(pdf, folder):
    """Another program's signature, which is written quite differently."""
    (folder / "in.pdf").write_bytes(pdf)
    # Poppler signs twice and needs both signatures to be as long, which ECDSA's often are not.
    (folder / "key.p12").write_bytes(p12(rsa.generate_private_key(65537, 2048), password="x"))
    for command in (
        "certutil -N -d sql:. --empty-password",
        "pk12util -i key.p12 -d sql:. -W x",
        "pdfsig -nssdir sql:. -add-signature -nick lab in.pdf out.pdf",
    ):
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return (folder / "out.pdf").read_bytes()


def countersigned(pdf, box=None, field="Client", change=None):
    """`change` is made in the same update as the signature."""
    writer = IncrementalPdfFileWriter(io.BytesIO(pdf))
    if change:
        change(writer)
    signer = signers.SimpleSigner.load_pkcs12_data(p12(name="Client"), (), PASSWORD.encode())
    place = fields.SigFieldSpec(field, on_page=2, box=box)
    return signers.sign_pdf(writer, signers.PdfSignatureMetadata(field), signer, new_field_spec=place).read()
