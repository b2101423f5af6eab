/** The pattern of report numbers, and the last number used, which a lead states after a restore. */
import { useState } from "preact/hooks";
import { get, post, query } from "../http.ts";
import { dateTime, explain, t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Button, Failure, Notice, TextField, useAction, useLoad } from "../ui/index.ts";
import { names } from "./names.ts";
import { type Form, Settings } from "./Settings.tsx";

type State = Schema["Numbers"];
const ADDRESS = "/api/v1/lab/numbers";

/** NaN unless it is a whole number, in any width of digits. */
function whole(typed: string): number {
  const digits = typed.normalize("NFKC").trim();
  return /^\d{1,9}$/.test(digits) ? Number(digits) : NaN;
}

function Pattern({ lab, profile, change, now }: Form & { now: State }) {
  const labels = names().profile;
  const { report_pattern, report_prefix } = profile;
  const inForce =
    !/\{(year|yy)\}/.test(lab.profile.report_pattern) || lab.profile.first_serial_year === now.year;
  const [start, setStart] = useState<string>();
  const first_serial = start === undefined ? null : whole(start || "1") || null;
  const tried = query({ report_pattern, report_prefix, first_serial });
  const preview = useLoad((signal) => get<State>(ADDRESS + tried, signal), [tried, now, lab]);
  return (
    <section class="card stack">
      <h2>{t("编号规则", "How reports are numbered")}</h2>
      <TextField
        label={labels.report_pattern}
        hint={t(
          "例如 桂农机检〔{year}〕{serial:03}号。{year} 是年，{yy} 是两位的年，{month} 是月，{serial:03} 是补足三位的流水号。含年份的编号每年从 1 起，不含的一直往下排。",
          "Such as LAB/{year}/{serial:03}. It may hold {year}, {yy} and {month}; {serial:03} is the serial, padded to three digits. With a year, the serial starts at 1 each year. Without one it runs on.",
        )}
        maxLength={200}
        value={report_pattern}
        onValue={(value) => change({ report_pattern: value })}
      />
      <div class="lab-columns">
        {report_pattern.includes("{prefix}") && (
          <TextField
            label={labels.report_prefix}
            hint={t("代入格式中的 {prefix}", "Stands for {prefix} in the pattern")}
            maxLength={20}
            value={report_prefix}
            onValue={(value) => change({ report_prefix: value })}
          />
        )}
        <TextField
          label={labels.first_serial}
          hint={t(
            "今年已另行发过报告时，从这个号接着排。",
            "If the lab has already numbered reports this year.",
          )}
          error={start && !first_serial ? t("请填 1 以上的整数", "Enter a whole number from 1") : null}
          inputMode="numeric"
          value={start ?? String(inForce ? profile.first_serial : 1)}
          onValue={(typed) => {
            setStart(typed);
            change({ first_serial: whole(typed || "1") });
          }}
        />
      </div>
      <Notice tone={preview.error ? "warn" : "info"}>
        {preview.error ? (
          explain(preview.error)
        ) : (
          <>
            {t("下一份报告的编号：", "The next report will be ")}
            <strong>{preview.data?.next ?? "…"}</strong>
          </>
        )}
      </Notice>
      <p class="muted small">
        {t(
          "用过的编号不会再用：改了格式或起始号，流水号仍接着已签发的往下排。",
          "No number is used twice. Whatever the pattern or the start, serials go on from those issued.",
        )}
      </p>
    </section>
  );
}

function LastUsed({ now, onStated }: { now: State; onStated: () => void }) {
  const [year, setYear] = useState(String(now.year));
  const [serial, setSerial] = useState("");
  const [stated, setStated] = useState(false);
  const action = useAction();
  const state = (event: Event) => {
    event.preventDefault();
    void action.run(async () => {
      await post(`${ADDRESS}/last`, { year: whole(year), serial: whole(serial) });
      setStated(true);
      onStated();
    });
  };
  return (
    <form class="card stack" onSubmit={state}>
      <h2>{t("最后用过的编号", "The last number used")}</h2>
      {now.in_doubt_since && (
        <Notice tone="warn">
          {t(
            `数据库于 ${dateTime(now.in_doubt_since)} 从备份恢复，无法确定备份之后还签发过哪些报告。填写之前不能批准报告。`,
            `The store was restored on ${dateTime(now.in_doubt_since)}, and the reports issued since the backup are not known. Nothing can be approved until this is filled in.`,
          )}
        </Notice>
      )}
      <p>
        {t(
          "从备份恢复后，请负责人对照发文登记或已发出的报告，填写最后一份的年份和流水号。",
          "After a restore, a lead looks up the last report that went out, and enters its year and serial.",
        )}{" "}
        {now.highest &&
          t(`数据库中最大的编号是 ${now.highest}。`, `The highest in the store is ${now.highest}.`)}
      </p>
      <div class="lab-columns">
        <TextField label={t("年份", "Year")} inputMode="numeric" value={year} onValue={setYear} />
        <TextField
          label={t("最后的流水号", "Last serial")}
          hint={t("该年一份也没发过，填 0", "0 if none was issued in that year")}
          inputMode="numeric"
          value={serial}
          onValue={setSerial}
        />
      </div>
      <Failure error={action.error} />
      {stated && (
        <Notice tone="good">
          {t(`已记录。下一份是 ${now.next}。`, `Recorded. The next is ${now.next}.`)}
        </Notice>
      )}
      <div class="row">
        <Button type="submit" busy={action.busy} disabled={Number.isNaN(whole(year) + whole(serial))}>
          {t("确认最后的编号", "State the last number")}
        </Button>
      </div>
    </form>
  );
}

export function Numbers() {
  const { data: now, error, reload } = useLoad((signal) => get<State>(ADDRESS, signal), []);
  // It stays first once it has been answered, so that the answer shows where the lead is looking.
  const [urgent, setUrgent] = useState(false);
  if (!now) return <Failure error={error} retry={reload} />;
  if (now.in_doubt_since && !urgent) setUrgent(true);
  const last = <LastUsed now={now} onStated={reload} />;
  return (
    <>
      {urgent && last}
      <Settings>{(form) => <Pattern {...form} now={now} />}</Settings>
      {!urgent && last}
    </>
  );
}
