"""The order in which a crew meets the tables."""

from tianjian.standards.jbt14649 import checklists as c
from tianjian.standards.jbt14649 import performance as p
from tianjian.standards.jbt14649 import propelled as own
from tianjian.standards.jbt14649 import setup as s
from tianjian.standards.layout import Layout, Section
from tianjian.standards.methods import inspection, reliability
from tianjian.text import t

LAYOUT = Layout(
    "jbt14649",
    "JB/T 14649",
    t("甘蔗中耕施肥机", "Sugarcane cultivator-fertilisers"),
    t("报批稿", "draft for approval"),
    (
        inspection.setup_section(s.INSPECTION, s.DESIGN, s.LIMITS, s.SAMPLING),
        inspection.site_section(s.FIELD, s.MOISTURE, s.FIRMNESS, s.FERTILISER),
        inspection.machine_section(
            s.IDENTITY,
            c.SAFETY,
            c.GENERAL,
            c.SYSTEMS,
            c.BUILD,
            c.FIT,
            c.HARDNESS,
            c.BOLTS,
            c.FILM,
            c.ADHESION,
        ),
        Section(
            "propelled",
            "machine",
            t("自走式机型试验", "Tests of a self-propelled machine"),
            (own.ENGINE, own.IDLE, own.PARKING, own.BRAKING, own.NOISE, own.EXHAUST, own.LIGHTS),
        ),
        Section(
            "fertiliser",
            "machine",
            t("排肥试验", "Fertiliser tests"),
            (p.RIG, p.BY_OUTLET, p.CAPACITY, p.DISCHARGE, p.STEADY, p.BAND, p.GAPS),
        ),
        Section(
            "field",
            "machine",
            t("田间性能试验", "Field test"),
            (p.READY, p.WEEDS, p.PLANTS, p.DEPTH, p.CLODS, p.HILLING),
        ),
        reliability.section(t("生产试验", "Production test"), p.SHIFTS, p.FAULTS),
    ),
)
