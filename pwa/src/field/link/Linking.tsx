/** Loaded when the tester first asks for an instrument: the dialog that connects one, and its key on the pad. */
import { signal } from "@preact/signals";
import { useRef } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import { kept } from "../../kept.ts";
import type { Cell } from "../../layout/cells.ts";
import { both } from "../../layout/text.ts";
import { Unreadable } from "../../layout/values.ts";
import { Button, Dialog, Failure, Notice, SelectField, useAction } from "../../ui/index.ts";
import type { Entry } from "../entry/entry.ts";
import { shifted } from "../trial/slips.ts";
import { UNITS, WAYS } from "./abilities.ts";
import { Connection } from "./connection.ts";
import { FORMATS, type Format, type Frame } from "./formats.ts";
import { bluetoothPort, serialPort } from "./ports.ts";

const current = signal<Connection | null>(null);
const settings = kept("field.link.1", { format: "", baud: "9600", framing: "8N1", unit: "kg" });

const plain = (all: string) => all.split(" ").map((each) => [each, each] as const);

function refusal(error: unknown): Unreadable {
  const cause = error instanceof Error ? error.message : String(error);
  const text = both(
    `连不上仪器。请确认选的是它，已开机，且没有被别的应用占用。（${cause}）`,
    `No link. Check that this is the instrument, that it is on, and that no other app holds it. (${cause})`,
  );
  return new Unreadable("link", text);
}

async function disconnect(): Promise<void> {
  const old = current.value;
  current.value = null;
  await old?.close();
}

/** False if the tester closed the browser's chooser. */
async function connect(way: (typeof WAYS)[number], format: Format): Promise<boolean> {
  const { baud, framing, unit } = settings.value;
  try {
    const choosing = way === "serial" ? serialPort(Number(baud), framing) : bluetoothPort();
    const port = await choosing.catch((error: Error) => {
      if (!/cancel|No port selected/i.test(error.message)) throw error;
    });
    if (!port) return false;
    await disconnect();
    const connection = new Connection(port, format, unit);
    await connection.open();
    current.value = connection;
    return true;
  } catch (error) {
    throw refusal(error);
  }
}

export function LinkDialog({ entry }: { entry: Entry }) {
  const { run, busy, error } = useAction();
  const quantities = [...entry.table.once, ...entry.table.fields].map(({ unit }) => UNITS[unit]?.[0]);
  const offered = Object.entries<Format>(FORMATS).filter(([, { quantity }]) => quantities.includes(quantity));
  const [key, format] = offered.find(([each]) => each === settings.value.format) ?? offered[0]!;
  const bound = (name: keyof typeof settings.value) => ({
    value: settings.value[name],
    onValue: (value: string) => (settings.value = { ...settings.value, [name]: value }),
  });
  const ways = WAYS.filter((way) => way === "bluetooth" || format.quantity !== "sound");
  const names = { bluetooth: t("用蓝牙连接", "By Bluetooth"), serial: t("用串口连接", "By serial port") };
  return (
    <Dialog
      title={t("连接仪器", "Connect an instrument")}
      onClose={entry.close}
      actions={ways.map((way) => (
        <Button
          key={way}
          kind="primary"
          busy={busy}
          onClick={() => run(async () => (await connect(way, format)) && entry.close())}
        >
          {names[way]}
        </Button>
      ))}
    >
      {current.value && (
        <Notice tone="info">
          <p>{current.value.name}</p>
          <Button onClick={() => run(disconnect)}>{t("断开", "Disconnect")}</Button>
        </Notice>
      )}
      <SelectField
        label={t("仪器", "Instrument")}
        options={offered.map(([each, { name }]) => [each, say(name)])}
        {...bound("format")}
        value={key}
      />
      {format.bare && (
        <SelectField
          label={t("秤上显示的单位", "The unit on its display")}
          hint={t("这种秤不发送单位。", "This scale sends no unit.")}
          options={plain("kg g")}
          {...bound("unit")}
        />
      )}
      {ways.includes("serial") && (
        <div class="field-pair link-serial">
          <SelectField
            label={t("串口波特率", "Baud rate")}
            options={plain("600 1200 2400 4800 9600 19200")}
            {...bound("baud")}
          />
          <SelectField
            label={t("数据格式", "Framing")}
            options={plain("8N1 7E1 7O1 8E1 8O1")}
            {...bound("framing")}
          />
        </div>
      )}
      {!ways.length && (
        <Notice tone="warn">{t("这个浏览器不能用蓝牙。", "This browser has no Bluetooth.")}</Notice>
      )}
      <Failure error={error} />
    </Dialog>
  );
}

/** The frame's value in the cell's unit, or why there is none. */
function offer(frame: Frame | null, unit: string): { value: string; sent: string } | string {
  if (!frame) return t("等待仪器的读数…", "Waiting for a reading…");
  if ("not" in frame) {
    return {
      steady: t("读数未稳定…", "Not steady yet…"),
      valid: t("仪器超量程或报错", "Out of range, or an error"),
      live: t("请退出 MAX/MIN 保持", "Leave MAX/MIN hold"),
    }[frame.not];
  }
  const [from, to] = [UNITS[frame.unit], UNITS[unit]!];
  if (from?.[0] !== to[0])
    return t(`${frame.unit} 不能换算成 ${unit}`, `${frame.unit} is not convertible to ${unit}`);
  const sent = `${frame.value} ${frame.unit}${frame.mode ? ` ${frame.mode}` : ""}`;
  return { value: shifted(frame.value, from[1] - to[1]), sent };
}

export function Offer({ entry, cell }: { entry: Entry; cell: Cell }) {
  const connection = current.value;
  const { unit } = cell.field;
  // A sound level changes between the finger's landing and its lifting. What the tester saw is what counts.
  const seen = useRef<ReturnType<typeof offer>>(undefined);
  if (!connection || connection.format.quantity !== UNITS[unit]?.[0]) return null;
  const state = connection.state.value;
  if (state !== "open") {
    const reopen = () => connection.open().catch((error) => entry.refuse(refusal(error)));
    return (
      <Button key="dropped" class="link-offer" icon="offline" busy={state === "opening"} onClick={reopen}>
        {t("仪器已断开，重新连接", "The link dropped: connect again")}
      </Button>
    );
  }
  const now = offer(connection.frame.value, unit);
  const take = () => {
    const taken = seen.current ?? now;
    seen.current = undefined;
    if (typeof taken === "string") return;
    connection.forget();
    entry.answer(cell, taken.value, `${connection.name}, ${taken.sent}`);
  };
  return (
    <Button
      key="open"
      class="link-offer"
      kind={typeof now === "string" ? "plain" : "primary"}
      disabled={typeof now === "string"}
      onPointerDown={() => (seen.current = now)}
      onKeyDown={() => (seen.current = now)}
      onClick={take}
    >
      {typeof now === "string" ? now : `${t("填入", "Enter")} ${now.value} ${unit}`}
    </Button>
  );
}
