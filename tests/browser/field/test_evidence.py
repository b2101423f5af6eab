"""Photos, position, weather, notes and instruments."""

import io
import random
import subprocess

import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.support.desk import Desk
from tests.support.stores import photo

FIRST = "m1/depth/1/1/left_cm"


def file(content, name="IMG_0001.jpg"):
    return {"name": name, "mimeType": "image/jpeg", "buffer": content}


def take(app, content):
    with app.page.expect_file_chooser() as camera:
        app.press("拍照")
    camera.value.set_files(content)


def pictures(app):
    return app.dialog.locator(".field-photos img")


def digests(app):
    return [value for path, value in app.readings().items() if "/photo/" in path]


@pytest.fixture
def lead(office):
    return office.client("fieldlead", "lead")


def on_server(lead, app, digest):
    response = lead.get(f"/api/v1/trials/{app.trial}/photos/{digest}")
    return Image.open(io.BytesIO(response.raise_for_status().content))


def test_two_photos_with_one_name_taken_offline_both_arrive(depth, phone, lead):
    phone.context.set_offline(True)
    depth.press("附件")
    for colour in ("red", "blue"):
        take(depth, file(photo(colour)[1]))
    expect(pictures(depth)).to_have_count(2)
    expect(depth.page.locator(".bar-sync")).to_contain_text("照片 2")
    phone.context.set_offline(False)
    depth.wait_synced()
    colours = [on_server(lead, depth, digest).getpixel((5, 5)) for digest in digests(depth)]
    assert [colour.index(max(colour)) for colour in colours] == [0, 2]


def test_ten_large_photos_and_a_reload_with_the_camera_open_cost_no_reading(depth, tmp_path, lead):
    noise = Image.frombytes("RGB", (3600, 2700), random.Random(1).randbytes(3600 * 2700 * 3))
    noise.save(large := tmp_path / "large.jpg", quality=92)
    assert large.stat().st_size > 9e6
    depth.answer("12.4", taps=True)
    depth.tap_keys("11.9")
    depth.press("附件")
    depth.dialog.locator("input[multiple]").set_input_files([large] * 10)
    expect(pictures(depth)).to_have_count(10)
    depth.dialog.get_by_label("写一条备注").fill("地头有石块")
    with depth.page.expect_file_chooser():
        depth.press("拍照")
    depth.page.reload()
    expect(depth.box).to_have_value("11.9")
    assert (depth.readings()[FIRST], len(digests(depth))) == ("12.4", 10)
    depth.press("附件 10")
    depth.press("保存")
    expect(depth.dialog.get_by_role("listitem").filter(has_text="地头有石块")).to_contain_text("试验员甲")
    depth.wait_synced()
    assert on_server(lead, depth, digests(depth)[0]).size == (1600, 1200)


def test_a_turned_photo_is_upright_on_the_phone_at_the_desk_and_in_the_report(
    depth, browsers, office, lead, tmp_path
):
    # Orientation 6: the stored left edge is the top.
    stored = Image.new("RGB", (300, 200), "blue")
    stored.paste("red", (0, 0, 150, 200))
    exif = Image.Exif()
    exif[0x0112] = 6
    stored.save(content := io.BytesIO(), "JPEG", exif=exif)
    depth.press("历史、照片与清除")
    take(depth, file(content.getvalue()))
    for size in ("naturalWidth", 200), ("naturalHeight", 300):
        expect(pictures(depth)).to_have_js_property(*size)
    assert any(path.startswith("m1/photo/depth/left_cm/") for path in depth.readings())
    depth.wait_synced()

    desk = Desk(browsers.desktop(office, "fieldlead")).open(depth.trial, "pictures")
    expect(desk.page.locator("main img[src*=photos]")).to_have_js_property("naturalHeight", 300)
    (report := tmp_path / "report.pdf").write_bytes(
        lead.get(f"/api/v1/trials/{depth.trial}/report.pdf").content
    )
    subprocess.run(["pdfimages", "-j", report, tmp_path / "image"], check=True)
    with Image.open(next(tmp_path.glob("image*.jpg"))) as printed:
        assert printed.size == (200, 300)
        assert printed.getpixel((100, 20))[0] > 200 > printed.getpixel((100, 280))[0]


def test_heic_named_jpg_is_refused_in_the_field_with_what_to_do(depth):
    depth.press("附件")
    take(depth, file(b"\0\0\0\x18ftypheic\0\0\0\0mif1heic" + bytes(500)))
    expect(depth.dialog.get_by_role("alert")).to_contain_text("关闭“高效格式（HEIF）”")
    assert digests(depth) == []


def test_readings_pass_a_proxy_that_refuses_a_photo_and_the_lead_sees_it_missing(
    depth, phone, browsers, office
):
    phone.context.route("**/photos/*", lambda route: route.fulfill(status=413, body="<h1>Too large</h1>"))
    depth.press("附件")
    take(depth, file(photo("purple")[1]))
    expect(pictures(depth)).to_have_count(1)
    depth.press("关闭")
    depth.answer("12.4", taps=True)
    depth.submit(anyway=True)
    expect(depth.page.locator(".bar-sync")).to_contain_text("待同步 0，照片 1")
    desk = Desk(browsers.desktop(office, "fieldlead")).open(depth.trial)
    expect(desk.page.get_by_text("有 1 张照片还没有传到服务器")).to_be_visible()
    phone.context.unroute_all()
    depth.sync()
    depth.wait_synced()


def test_position_with_its_accuracy_and_weather(app, phone):
    app.seed("jbt6281")
    app.go("site/position")
    phone.context.grant_permissions([])
    app.press("用当前位置")
    expect(app.pad).to_contain_text("没有定位权限")
    phone.context.grant_permissions(["geolocation"])
    phone.context.set_geolocation({"latitude": 30.2, "longitude": 120.1, "accuracy": 3000})
    app.press("用当前位置")
    expect(app.pad).to_contain_text("精度只有 ±3000 m")
    assert app.readings() == {}
    app.press("不等了，就用这个")
    expect(app.cell("site/position")).to_have_attribute("data-state", "doubtful")
    expect(app.cell("site/position")).to_contain_text("±3000 m")
    app.press("上一个")
    app.press("用当前位置")
    expect(app.pad).to_contain_text("正在等更准的定位")
    phone.context.set_geolocation({"latitude": 30.25, "longitude": 120.125, "accuracy": 7.2})
    app.expect_at("site/weather")
    app.press("晴")
    app.settled()
    assert app.readings() == {"site/position": "30.250000,120.125000,8", "site/weather": "sunny"}


def test_an_instrument_is_named_from_the_register_with_a_warning_if_its_calibration_ran_out(app, phone, lead):
    ids = {}
    for number, end in (("SYN-OLD", "2026-04-30"), ("SYN-NEW", "2026-05-01")):
        entry = {"name": "耕深尺", "number": number, "calibrations": [{"start": "2025-05-01", "end": end}]}
        ids[number] = lead.post("/api/v1/instruments", json=entry).raise_for_status().json()["id"]
    app.seed("jbt10266", {"site/date": "2026-05-01", FIRST: "12.4"})
    app.sync()
    phone.context.set_offline(True)
    app.leaving()
    app.page.get_by_role("link", name="还没有记下所用仪器").tap()
    expect(app.dialog.locator("label", has_text="SYN-NEW")).not_to_contain_text("到期")
    app.dialog.get_by_label("耕深尺 SYN-OLD").tap()
    expect(app.dialog.get_by_label("耕深尺 SYN-OLD")).to_be_checked()
    app.press("关闭")
    warning = "耕深尺 SYN-OLD：校准已于 2026-04-30 到期"
    expect(app.page.locator(".entry-work")).to_contain_text(warning)
    assert app.readings()[f"m1/instrument/depth/{ids['SYN-OLD']}"] == "耕深尺 SYN-OLD"
    app.leaving()
    expect(app.page.get_by_role("link", name=warning)).to_be_visible()


def test_an_instrument_named_once_is_offered_for_the_tables_that_it_suits(app, lead):
    def register(name, reach):
        return lead.post("/api/v1/instruments", json={"name": name, "range": reach}).json()["id"]

    rule, scale = register("钢直尺", "0～100 cm"), register("台秤", "0～300 kg")
    named = {f"m1/instrument/depth/{rule}": "钢直尺", f"m1/instrument/bench/{scale}": "台秤"}
    begun = ["m1/width/1/1/cm", "m2/depth/1/1/left_cm", "m1/clods/1/total_kg", "m1/noise/left/1/db"]
    app.seed("jbt10266", named | dict.fromkeys([*begun, "m1/flatness/1/1/cm"], "80"))
    app.sync()
    app.go(begun[0])
    app.press("结束本表")
    app.press("所用仪器：钢直尺")
    expect(app.pad).not_to_contain_text("仪器")
    app.leaving()
    app.page.get_by_text("4 张表还没有记下仪器").tap()
    app.press("全部沿用")
    unnamed = app.page.get_by_role("link", name="还没有记下所用仪器")
    expect(unnamed).to_have_count(1)
    expect(unnamed).to_contain_text("噪声")
    tables = {f"m1/instrument/{table}/{rule}" for table in ("width", "flatness")}
    added = {path for path in app.readings() if "/instrument/" in path} - set(named)
    assert added == {*tables, f"m2/instrument/depth/{rule}", f"m1/instrument/clods/{scale}"}


def test_a_remark_is_saved_however_its_dialog_closes_and_its_button_stays_above_the_keyboard(app):
    path = "m1/safety/4.2.2"
    app.seed("jbt10266")
    app.go(path)
    app.answer("fail")
    app.page.set_viewport_size({"width": 360, "height": 300})
    app.dialog.get_by_label("说明").fill("护罩缺失")
    expect(app.dialog.get_by_role("button", name="保存")).to_be_in_viewport(ratio=1)
    app.press("关闭")
    expect(app.cell(path)).to_contain_text("说明：护罩缺失")
    app.press("附件")
    app.dialog.get_by_label("写一条备注").fill("有露水")
    app.page.go_back()
    expect(app.page.get_by_role("button", name="附件 1")).to_be_visible()
    assert sorted(app.readings().values()) == ["fail", "护罩缺失", "有露水"]
