"""The demo's made-up lab: its people, its name and its instruments."""

from datetime import UTC, date, datetime

from sqlalchemy import Connection

from tianjian.api.accounts.roles import Role
from tianjian.api.accounts.users import create_user
from tianjian.api.lab import instruments, profile
from tianjian.api.lab.instruments import Calibration, InstrumentEntry

PASSWORD = "tianjian-demo"
ACCOUNTS: tuple[tuple[str, Role, str], ...] = (
    ("tester1", "tester", "试验员甲"),
    ("tester2", "tester", "试验员乙"),
    ("lead1", "lead", "负责人甲"),
    ("lead2", "lead", "负责人乙"),
    ("admin", "admin", "管理员"),
)

#: Each instrument's name and range, and the units of the tables that it measures.
INSTRUMENTS = {
    "声级计": ("30～130 dB(A)", ("dB(A)",)),
    "测振仪": ("0.1～199.9 m/s²", ("m/s²",)),
    "电子天平": ("0～15 kg", ("g", "mg")),
    "电子台秤": ("0～300 kg", ("kg",)),
    "钢直尺": ("0～100 cm", ("cm",)),
    "钢卷尺": ("0～50 m", ("m",)),
    "游标卡尺": ("0～1000 mm", ("mm",)),
    "测厚仪": ("0～1250 μm", ("μm",)),
    "点温计": ("-50～300 ℃", ("℃",)),
    "测力计": ("0～20 kN", ("N",)),
    "扭矩仪": ("0～1000 N·m", ("N·m",)),
    "硬度计": ("20～70 HRC", ("HRC",)),
    "土壤坚实度仪": ("0～5 MPa", ("MPa",)),
    "秒表": ("0～10 h", ("s",)),
    "漆膜划格器": ("1 mm、2 mm", ("级",)),
}
LAPSED = "声级计（备用）"


def found_lab(conn: Connection) -> None:
    for name, role, shown in ACCOUNTS:
        create_user(conn, name, role, shown, PASSWORD)
    named = profile.Profile(
        name="示例农机检验站（合成数据）", address="示例市示例路 1 号", report_prefix="DEMO"
    )
    profile.save(conn, named, "admin")
    # From before the examples' test dates until next year, so that a visitor's own trial is covered too.
    years = range(2026, max(2026, datetime.now(UTC).year) + 2)
    valid = [Calibration(start=date(y, 1, 1), end=date(y, 12, 31), certificate=f"SYN-{y}") for y in years]
    lapsed = [Calibration(start=date(2025, 4, 1), end=date(2026, 3, 31), certificate="SYN-2025")]
    entries = [(name, reach, valid) for name, (reach, _) in INSTRUMENTS.items()]
    for n, (name, reach, periods) in enumerate([*entries, (LAPSED, "30～130 dB(A)", lapsed)], start=1):
        entry = InstrumentEntry(
            name=name,
            number=f"YQ-{n:03}",
            model=f"SYN-{n}",
            serial=f"SYN-{n:04}",
            range=reach,
            retired=False,
            calibrations=periods,
        )
        instruments.add(conn, entry, "admin")
