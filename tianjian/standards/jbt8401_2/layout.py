"""The order in which a crew meets the tables."""

from tianjian.standards.jbt8401_2 import checklists as c
from tianjian.standards.jbt8401_2 import performance as p
from tianjian.standards.jbt8401_2 import setup as s
from tianjian.standards.layout import Layout, Section
from tianjian.standards.methods import inspection, reliability
from tianjian.text import t

LAYOUT = Layout(
    "jbt8401-2",
    "JB/T 8401.2",
    t("旋耕深松灭茬起垄机", "Rotary tiller-subsoiler-ridgers"),
    t("JB/T 8401.2—2007 的修订草案", "draft revision of JB/T 8401.2—2007"),
    (
        inspection.setup_section(s.INSPECTION, s.DESIGN, s.AGRONOMY, s.SAMPLING),
        inspection.site_section(s.FIELD, s.MOISTURE, s.FIRMNESS, s.STALKS, s.STUBBLE_DENSITY),
        inspection.machine_section(
            s.IDENTITY,
            c.SAFETY,
            c.GUARDS,
            c.GEARBOX,
            c.BOLTS,
            c.TINES,
            c.CHOPPERS,
            c.SHARES,
            c.FINISH,
            c.ADHESION,
            c.PAPERS,
        ),
        Section(
            "field",
            "machine",
            t("性能试验", "Performance test"),
            (
                p.READY,
                p.CONDITIONS,
                p.OLD_RIDGES,
                p.STUBBLE,
                p.POWER,
                p.RIDGED_DEPTH,
                p.FLAT_DEPTH,
                p.SUBSOIL,
                p.NEW_RIDGES,
            ),
        ),
        reliability.section(t("可靠性考核", "Reliability run"), p.SHIFTS, p.FAULTS),
    ),
    s.PREFILLS,
    "1GSMQN-150(3)(2)",
)
