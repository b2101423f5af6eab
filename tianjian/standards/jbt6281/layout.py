"""The order in which a crew meets the tables."""

from tianjian.standards.jbt6281 import checklists as c
from tianjian.standards.jbt6281 import performance as p
from tianjian.standards.jbt6281 import setup as s
from tianjian.standards.layout import Layout, Section
from tianjian.standards.methods import inspection, reliability
from tianjian.text import t

LAYOUT = Layout(
    "jbt6281",
    "JB/T 6281",
    t("采茶机", "Tea pluckers"),
    t("JB/T 6281—2007 的修订草案", "draft revision of JB/T 6281—2007"),
    (
        inspection.setup_section(s.INSPECTION, s.DESIGN, s.SAMPLING),
        inspection.site_section(s.GARDEN, s.SHOOTS, s.SHOOT_LENGTHS),
        inspection.machine_section(
            s.IDENTITY, c.SAFETY, c.BUILD, c.BLADES, c.FILM, c.ADHESION, c.GENERAL, c.MANUAL, c.MARKING
        ),
        Section("idle", "machine", t("空运转与噪声", "Idle run and noise"), (c.IDLE, p.NOISE_SITE, p.NOISE)),
        Section(
            "field",
            "machine",
            t("性能试验", "Performance test"),
            (p.READY, p.ROWS, p.RUNS, p.STRIPS, p.SAMPLES, p.VIBRATION, p.HEAT, p.FUEL, p.CLIMB),
        ),
        reliability.section(t("可靠性试验", "Reliability run"), p.UNITS, p.SHIFTS, p.UPKEEP),
    ),
    s.PREFILLS,
    "4CS-100A",
)
