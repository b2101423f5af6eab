"""The order in which a crew meets the tables."""

from tianjian.standards.jbt10266 import checklists as c
from tianjian.standards.jbt10266 import performance as p
from tianjian.standards.jbt10266 import production, traction
from tianjian.standards.jbt10266 import setup as s
from tianjian.standards.layout import Layout, Section
from tianjian.standards.methods import inspection, reliability
from tianjian.text import t

LAYOUT = Layout(
    "jbt10266",
    "JB/T 10266—2013",
    t("微型耕耘机", "Handheld tillers"),
    None,
    (
        inspection.setup_section(s.INSPECTION, s.DESIGN, s.SAMPLING),
        inspection.site_section(s.PLOT, s.MOISTURE, s.VEGETATION, s.CLUMPS),
        inspection.machine_section(
            s.IDENTITY,
            c.SAFETY,
            c.SIGNS,
            c.BUILD,
            c.BENCH,
            c.HAND_FORCES,
            c.FOOT_FORCES,
            c.START,
            c.IDLE,
            c.MARKING,
        ),
        Section(
            "tilling",
            "machine",
            t("旋耕性能试验", "Tilling test"),
            (p.READY, p.DEPTH, p.WIDTH, p.CLODS, p.FLATNESS, p.COVER, p.CLUMPS_LEFT, p.HEAT),
        ),
        Section("noise", "machine", t("噪声测定", "Noise tests"), (p.NOISE_SITE, p.NOISE, p.EAR_SITE, p.EAR)),
        Section("traction", "machine", t("牵引试验", "Traction test"), (traction.COURSE, traction.LOADS)),
        reliability.section(
            t("生产试验", "Production test"),
            production.SHIFTS,
            production.FAULTS,
            production.TIMED,
            production.RUN,
        ),
    ),
    s.PREFILLS,
    "1WG4.0-90",
)
