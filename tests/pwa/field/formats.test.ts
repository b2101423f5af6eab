/** The first sound meter frame was captured from a device. The others are synthetic, built from the layouts. */
import { afterEach, expect, test, vi } from "vitest";
import { Connection } from "../../../pwa/src/field/link/connection.ts";
import { decoder, FORMATS } from "../../../pwa/src/field/link/formats.ts";

const bytes = (text: string) => Uint8Array.from(text, (letter) => letter.charCodeAt(0));
const hex = (text: string) => String.fromCharCode(...text.split(" ").map((byte) => parseInt(byte, 16)));

const SOUND = hex("AA BB 10 05 3B 20 20 33 36 2E 34 64 42 41 3D 34 00 04 18");
const PLATFORM = hex("02 2B 30 30 32 30 30 30 32 31 42 03");

test.each([
  ["ut353", SOUND, { value: "36.4", unit: "dB(A)", mode: "F" }],
  ["ut353", SOUND.replace("\x00\x04\x18", "\x08\x04\x20"), { not: "live" }],
  ["ut353", SOUND.replace("36.4", "86.4"), undefined],
  ["ut353", SOUND.slice(0, 9) + SOUND, { value: "36.4", unit: "dB(A)", mode: "F" }],
  ["and", "ST,+00123.45  g\r\n", { value: "123.45", unit: "g" }],
  ["and", "ST,-0000.120 kg\r\n", { value: "-0.120", unit: "kg" }],
  ["and", "US,+00123.45  g\r\n", { not: "steady" }],
  ["and", "OL,+9999999E+19\r\n", { not: "valid" }],
  ["and", "ST,+0012.45  g\r\n", undefined],
  ["and", "23.45  g\r\n", undefined],
  ["sics", "S S      1.234 g\r\n", { value: "1.234", unit: "g" }],
  ["sics", "S S     -0.000 g\r\n", { value: "0.000", unit: "g" }],
  ["sics", "S D      1.234 g\r\n", { not: "steady" }],
  ["sics", "S +\r\n", { not: "valid" }],
  ["sics", "ES\r\n", { not: "valid" }],
  ["sbi", "+   123.56 g  \r\n", { value: "123.56", unit: "g" }],
  ["sbi", "N     -     0.50 kg \r\n", { value: "-0.50", unit: "kg" }],
  ["sbi", "+   123.56    \r\n", { not: "steady" }],
  ["sbi", "T1    +    20.00 g  \r\n", { not: "valid" }],
  ["sbi", "      High    \r\n", { not: "valid" }],
  ["xk3190", PLATFORM, { value: "20.00", unit: "" }],
  ["xk3190", "\x02+000125" + "01D\x03", { value: "125", unit: "" }],
  ["xk3190", PLATFORM.replace("0020", "0030"), undefined],
] as const)("%s reads %j, however it is cut into packets", (format, sent, frame) => {
  for (let cut = 0; cut < sent.length; cut++) {
    const decode = decoder(FORMATS[format]);
    const frames = [sent.slice(0, cut), sent.slice(cut), sent].flatMap((packet) => decode(bytes(packet)));
    expect(frames).toEqual(frame ? [frame, frame] : []);
  }
});

afterEach(() => vi.useRealTimers());

test("a scale with no mark of stability is steady after a second, and silence withdraws its value", async () => {
  vi.useFakeTimers();
  let take;
  const port = { name: "", open: async (taker) => void (take = taker), close: async () => {} };
  const connection = new Connection(port, FORMATS.xk3190, "kg");
  await connection.open();
  const after = (ms, sent = "") => {
    vi.advanceTimersByTime(ms);
    take(bytes(sent));
    return connection.frame.value;
  };
  expect(after(0, "\x02+000125" + "01D\x03")).toEqual({ not: "steady" });
  expect(after(900, PLATFORM)).toEqual({ not: "steady" });
  expect(after(900, PLATFORM)).toEqual({ not: "steady" });
  expect(after(200, PLATFORM)).toEqual({ value: "20.00", unit: "kg" });
  expect(after(4100)).toBeNull();
});
