"""Instruments that send their reading, through Chromium's Bluetooth emulation. No real device takes part."""

import base64

from playwright.sync_api import expect

from tests.support.browser import assert_accessible, assert_touchable, wait_until
from tests.support.field import FieldApp
from tests.support.server import wait_for

ADDRESS = "09:09:09:09:09:09"
#: The emulation cannot push a notification, but the answer to a read arrives as one.
KEEP_THE_INLET = """() => {
  const { prototype } = BluetoothRemoteGATTCharacteristic, { startNotifications } = prototype;
  prototype.startNotifications = function () { return startNotifications.call(window.inlet = this) };
}"""
#: It also hides a disconnection from the page if a write is under way, so writes can be held back.
GATE_THE_WRITES = """() => {
  const { prototype } = BluetoothRemoteGATTCharacteristic, { writeValue } = prototype;
  prototype.writeValue = function (bytes) {
    return window.writing = window.hushed ?? writeValue.call(this, bytes);
  };
}"""
#: Serial has no emulation, so a pair of real streams stands in for the port.
SERIAL_BALANCE = """() => {
  const port = { readable: null, close: async () => void (port.readable = null) };
  port.open = async (settings) => {
    let line;
    const unplug = () => { port.readable = null; line.error(new Error()) };
    window.balance = { settings, unplug, shows: "S D     0.1 g" };
    port.readable = new ReadableStream({ start: (controller) => void (line = controller) });
    port.writable = new WritableStream({ write(asked) {
      const answer = new TextDecoder().decode(asked) === "SI\\r\\n" ? balance.shows : "ES";
      line.enqueue(new TextEncoder().encode(answer + "\\r\\n"));
    } });
  };
  navigator.serial.requestPort = async () => port;
}"""


def uuid(short):
    return f"0000{short}-0000-1000-8000-00805f9b34fb"


class SoundMeter:
    def __init__(self, page):
        self.page, self.frame, self.asked = page, b"", []
        self.browser = page.context.browser.new_browser_cdp_session()
        self.send("enable", state="powered-on", leSupported=True)
        known = {"manufacturerData": [], "knownServiceUuids": [uuid("ff12")]}
        self.send("simulatePreconnectedPeripheral", address=ADDRESS, name="UT353BT", **known)
        self.offer_service()
        for kind in ("gatt", "characteristic", "descriptor"):
            self.browser.on(f"BluetoothEmulation.{kind}OperationReceived", getattr(self, f"on_{kind}"))
        self.chooser, self.prompts = page.context.new_cdp_session(page), set()
        self.chooser.on("DeviceAccess.deviceRequestPrompted", self.choose)
        self.chooser.send("DeviceAccess.enable")
        page.evaluate(KEEP_THE_INLET)
        page.evaluate(GATE_THE_WRITES)

    def send(self, command, **arguments):
        return self.browser.send(f"BluetoothEmulation.{command}", arguments)

    def offer_service(self):
        service = self.send("addService", address=ADDRESS, serviceUuid=uuid("ff12"))
        for short, uses in (("ff01", ["write"]), ("ff02", ["read", "notify"])):
            properties = dict.fromkeys(uses, True)
            last = self.send(
                "addCharacteristic", **service, characteristicUuid=uuid(short), properties=properties
            )
        self.send("addDescriptor", **last, descriptorUuid=uuid("2902"))

    def choose(self, prompt):
        if prompt["devices"] and prompt["id"] not in self.prompts:
            self.prompts.add(prompt["id"])
            choice = {"id": prompt["id"], "deviceId": prompt["devices"][0]["id"]}
            self.chooser.send("DeviceAccess.selectPrompt", choice)

    def on_gatt(self, event):
        self.send("simulateGATTOperationResponse", address=ADDRESS, type=event["type"], code=0)

    def on_characteristic(self, event):
        answer = {"characteristicId": event["characteristicId"], "type": event["type"], "code": 0}
        if event["type"] == "read":
            answer["data"] = base64.b64encode(self.frame).decode()
        elif event["type"] == "write":
            self.asked.append(base64.b64decode(event["data"]))
        self.send("simulateCharacteristicOperationResponse", **answer)

    def on_descriptor(self, event):
        answer = {"descriptorId": event["descriptorId"], "type": event["type"], "code": 0}
        self.send("simulateDescriptorOperationResponse", **answer)

    def drop(self):
        self.page.evaluate("window.hushed = writing.catch(() => {})")
        self.send("simulateGATTDisconnection", address=ADDRESS)
        wait_until(self.page, "!inlet.service.device.gatt.connected && delete window.hushed")

    def hear(self, level, hold=0):
        body = b"\xaa\xbb\x10\x05\x3b" + f"{level:>6}dBA".encode() + bytes([0x3D, 0x34, hold])
        self.frame = body + sum(body).to_bytes(2)
        self.page.evaluate("inlet.readValue().then(() => {})")


def test_a_sound_meter_fills_cells_offline_and_a_dropped_link_loses_nothing(browsers, office):
    phone = browsers.phone(office, "listener", flags=["--enable-features=WebBluetooth"])
    phone.wait_offline_ready()
    app, page = FieldApp(phone.page), phone.page
    app.seed("jbt10266")
    phone.context.set_offline(True)
    paths = [f"m1/noise/left/{n}/db" for n in (1, 2, 3)]
    app.go(paths[0])
    meter, offer = SoundMeter(page), page.locator(".link-offer")
    loaded = "performance.getEntriesByType('resource').some(({name}) => name.includes('Linking'))"
    assert not page.evaluate(loaded)
    app.press("连接仪器")
    app.press("用蓝牙连接")
    expect(offer).to_have_text("等待仪器的读数…")
    assert page.evaluate(loaded)
    wait_for(lambda: page.evaluate("1") and b"\x5e" in meter.asked)
    meter.hear("91.0", hold=8)
    expect(offer).to_have_text("请退出 MAX/MIN 保持")
    meter.hear("86.4")
    assert app.readings() == {}
    app.press("填入 86.4 dB(A)")
    assert app.settled() == paths[1]
    expect(offer).to_be_disabled()

    meter.hear("86.9")
    app.tap_keys("87")
    meter.drop()
    expect(offer).to_contain_text("仪器已断开")
    app.answer(".1", taps=True)
    meter.offer_service()
    offer.click()
    expect(offer).to_have_text("等待仪器的读数…")
    meter.hear("86.0")
    app.press("填入 86.0 dB(A)")
    app.settled()
    assert [app.history(path) for path in paths] == [
        [["86.4", "仪器直读：UT353 BT (UT353BT), 86.4 dB(A) F"]],
        [["87.1", None]],
        [["86.0", "仪器直读：UT353 BT (UT353BT), 86.0 dB(A) F"]],
    ]


def test_a_serial_balance_is_offered_only_when_steady_and_in_the_cells_unit(app):
    path, offer = "m1/clods/1/total_kg", app.page.locator(".link-offer")
    app.seed("jbt10266", {path: "9"})
    app.go(path)
    app.page.evaluate(SERIAL_BALANCE)
    app.press("连接仪器")
    app.dialog.get_by_label("仪器", exact=True).select_option("sics")
    app.dialog.get_by_label("数据格式").select_option("7E1")
    assert_accessible(app.page)
    assert_touchable(app.page)
    app.press("用串口连接")
    expect(offer).to_have_text("读数未稳定…")
    assert app.page.evaluate("balance.settings") == {
        "baudRate": 9600,
        "dataBits": 7,
        "parity": "even",
        "stopBits": 1,
    }
    app.page.evaluate("balance.shows = 'S S    26.5 lb'")
    expect(offer).to_have_text("lb 不能换算成 kg")
    expect(offer).to_be_disabled()
    app.page.evaluate("balance.shows = 'S S  12030.0 g'")
    app.press("填入 12.0300 kg")
    app.settled()
    assert app.history(path)[-1] == ["12.0300", "当场更正；仪器直读：MT-SICS, 12030.0 g"]
    app.go("m1/width/1/1/cm")
    expect(offer).to_have_count(0)
    app.go("m1/cover/1/g")
    app.page.evaluate("balance.unplug()")
    app.press("仪器已断开，重新连接")
    wait_until(app.page, "balance.shows.startsWith('S D')")
    app.press("连接仪器")
    app.press("断开")
    expect(offer).to_have_count(0)
