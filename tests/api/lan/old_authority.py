"""An authority as 0.1.0 and 0.2.0 made it. It is made afresh, so that no private key is in the repository."""

from datetime import UTC, datetime, timedelta
from ipaddress import ip_network

from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat


def write_old_authority(file):
    key, name = (
        ec.generate_private_key(ec.SECP256R1()),
        x509.Name.from_rfc4514_string("CN=Tianjian CA 0A0B0C"),
    )
    now, year = datetime.now(UTC), timedelta(days=365)
    permitted = [x509.DNSName("lan"), x509.IPAddress(ip_network("192.168.0.0/16"))]
    root = (
        x509.CertificateBuilder(name, name, key.public_key(), 1, now - year, now + year)
        .add_extension(x509.BasicConstraints(ca=True, path_length=0), critical=True)
        .add_extension(x509.KeyUsage(True, *[False] * 4, True, True, False, False), critical=True)
        .add_extension(x509.SubjectKeyIdentifier.from_public_key(key.public_key()), critical=False)
        .add_extension(x509.NameConstraints(permitted, None), critical=True)
        .sign(key, hashes.SHA256())
    )
    file.parent.mkdir(parents=True, exist_ok=True)
    private = key.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    file.write_bytes(private + root.public_bytes(Encoding.PEM))
    return root
