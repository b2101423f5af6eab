"""The demo's trials: each standard's example, altered to show one thing that a lead meets."""

from sqlalchemy import Connection

from tianjian.api.demo.crew import Crew
from tianjian.api.demo.lab import LAPSED
from tianjian.api.lab.instruments import register
from tianjian.api.review import handover
from tianjian.api.review.handover import NewComment


def issued(conn: Connection, base_url: str) -> None:
    crew = Crew(conn, "jbt6281", "示例茶机一厂", "2026-04-22")
    crew.photograph("site/photo/garden")
    right = crew.matching("m1/sample/1/1/intact_g")
    crew.sheet["m1/sample/1/1/intact_g"] = "10.4"
    crew.record()
    crew.write("tester1", right, correcting="录入错误")
    crew.approve(base_url)


def late_reading(conn: Connection, base_url: str) -> None:
    crew = Crew(conn, "jbt14649", "示例蔗机一厂", "2026-04-24")
    crew.record()
    crew.approve(base_url)
    crew.write("tester2", {"m2/depth/1/1/cm": "12.6"}, correcting="与纸质记录核对后更正")


def commissioned(conn: Connection, base_url: str) -> None:
    crew = Crew(conn, "jbt6281", "示例茶机三厂", "2026-04-25")
    crew.choose("A2", "B4")
    crew.sheet |= {
        "setup/commission/number": "WT-2026-017",
        "setup/commission/address": "示例市示例路 8 号",
        "setup/commission/received_on": "2026-04-23",
        "setup/commission/received_state": "完好",
        "m1/sample_no": "YP-2026-031",
    }
    crew.record()
    crew.approve(base_url)


def doubted(conn: Connection, _base_url: str) -> None:
    crew = Crew(conn, "jbt14649", "示例蔗机三厂", "2026-05-04")
    crew.scale("m1/depth/1/4/cm", 10)
    crew.leave_out("m2/weeds/*")
    waiver = {"what": "B3", "mark": "not_tested", "reason": "地块已无杂草"}
    crew.sheet |= {f"m2/waiver/B3/{key}": value for key, value in waiver.items()}
    crew.record()
    crew.submit()


def half_recorded(conn: Connection, _base_url: str) -> None:
    crew = Crew(conn, "jbt10266", "示例微耕机三厂", "2026-05-08")
    crew.leave_out("m2/*", "life/*", "m1/depth/*", "m1/traction/*")
    crew.record()


def returned(conn: Connection, _base_url: str) -> None:
    crew = Crew(conn, "jbt8401-2", "示例耕整机二厂", "2026-04-27")
    crew.scale("m1/depth/1/3/1/cm", 2)
    crew.leave_out("m2/gearbox/dirt_mg")
    crew.record()
    crew.submit()
    comments = [
        NewComment(text="这个耕深比相邻测点大一倍，请核对。", path="m1/depth/1/3/1/cm"),
        NewComment(text="请补测传动箱杂质质量。", path="m2/gearbox/dirt_mg"),
    ]
    handover.send_back(conn, crew.id, "lead1", comments)


def reviewed(conn: Connection, _base_url: str) -> None:
    crew = Crew(conn, "jbt8401-2", "示例耕整机一厂", "2026-04-28")
    crew.photograph("m1/photo/ridge")
    crew.record()
    crew.review()


def out_of_condition(conn: Connection, _base_url: str) -> None:
    crew = Crew(conn, "jbt14649", "示例蔗机二厂", "2026-04-29")
    crew.sheet["site/field/length_m"] = "75"
    crew.record()
    crew.submit()


def lapsed_calibration(conn: Connection, _base_url: str) -> None:
    crew = Crew(conn, "jbt10266", "示例微耕机二厂", "2026-04-30")
    spare = next(each for each in register(conn) if each.name == LAPSED)
    crew.leave_out("m2/instrument/ear/*")
    crew.sheet[f"m2/instrument/ear/{spare.id}"] = spare.label
    crew.record()
    crew.submit()


def failing(conn: Connection, _base_url: str) -> None:
    crew = Crew(conn, "jbt10266", "示例微耕机一厂", "2026-05-05")
    crew.scale("m2/ear/?/db", 1.04)
    crew.scale("m1/clods/*/fine_kg", 0.65)
    crew.photograph("m1/photo/clods")
    crew.record()
    crew.submit()


def in_conflict(conn: Connection, _base_url: str) -> None:
    crew = Crew(conn, "jbt6281", "示例茶机二厂", "2026-05-06")
    crew.record()
    again = {"total_g": crew.sheet["m1/sample/1/1/total_g"], "intact_g": "94.6", "coarse_g": "7.9"}
    crew.write("tester2", {f"m1/sample/1/1/{key}": value for key, value in again.items()})
    crew.write("tester2", {"m1/sample/1/2/intact_g": "99.0", "m1/noise/background_db": "56.1"})
    crew.submit()


#: The inbox shows the last first.
STORIES = (
    issued,
    late_reading,
    commissioned,
    half_recorded,
    returned,
    reviewed,
    out_of_condition,
    lapsed_calibration,
    doubted,
    failing,
    in_conflict,
)
