/** What an import will do, or has done. */
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { say, t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { href } from "../shell/router.ts";
import { Badge, Button, LinkButton, Notice, type Tone } from "../ui/index.ts";
import { standardName } from "./standards.ts";
import { type Picked, trialFacts } from "./TrialPicker.tsx";

type Plan = Schema["SheetImport"];

const PAGE = 100;

function Group({
  title,
  head,
  rows,
  open,
}: {
  title: string;
  head: string[];
  rows: string[][];
  open?: boolean;
}) {
  const [shown, setShown] = useState(PAGE);
  if (!rows.length) return null;
  return (
    <details class="files-group" open={open}>
      <summary>
        {title} ({rows.length})
      </summary>
      <table class="table">
        <thead>
          <tr>
            {head.map((name) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, shown).map((row, number) => (
            <tr key={number}>
              {head.map((name, column) => (
                <td key={name}>{row[column]}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > shown && (
        <Button onClick={() => setShown(shown + 10 * PAGE)}>{t("显示更多", "Show more")}</Button>
      )}
    </details>
  );
}

function readingRow({ place, label, value, current }: Schema["SheetReading"]): string[] {
  return [say(place), say(label), say(value), current.map(say).join(" | ")];
}

function flawRow({ place, label, cause }: Schema["SheetFlaw"]): string[] {
  return [say(place), say(label), say(cause)];
}

function Outcome({ plan, busy, onImport, children }: Props) {
  const count = plan.added.length + plan.differing.length;
  const conflicts = plan.differing.length;
  const link = (
    <LinkButton href={href("desk", "trial", plan.trial)}>{t("打开试验", "Open the trial")}</LinkButton>
  );
  if (count && !plan.written)
    return (
      <>
        {children}
        <div class="row">
          <Button kind="primary" icon="check" busy={busy} onClick={onImport}>
            {t(`导入 ${count} 个读数`, `Import the readings (${count})`)}
          </Button>
        </div>
      </>
    );
  return (
    <>
      <Notice tone={plan.written ? "good" : "info"}>
        {plan.written
          ? t(`已导入 ${count} 个读数。`, `Readings imported: ${count}. `)
          : t("没有可导入的新读数。", "There is nothing new to import.")}
        {conflicts > 0 && t(`其中 ${conflicts} 处冲突待裁定。`, `Conflicts to settle: ${conflicts}.`)}
      </Notice>
      {(plan.written || plan.target !== "new") && <div class="row">{link}</div>}
    </>
  );
}

interface Props {
  plan: Plan;
  busy: boolean;
  onImport: () => void;
  onPick: (trial: Picked) => void;
  /** What is asked before the readings are written. */
  children: ComponentChildren;
}

export function Preview(props: Props) {
  const { plan } = props;
  const unread = plan.flaws.filter((flaw) => flaw.kind !== "remark");
  const remarks = plan.flaws.filter((flaw) => flaw.kind === "remark");
  const counts: [Tone, string, number][] = [
    ["good", t("新增", "To add"), plan.added.length],
    ["warn", t("不同", "Differing"), plan.differing.length],
    ["neutral", t("相同", "The same"), plan.same],
    ["bad", t("无法读取", "Unreadable"), unread.length],
    ["warn", t("存疑", "Doubts"), plan.doubts.length],
  ];
  const where = [t("位置", "Place"), t("名称", "Name")];
  const readings = [...where, t("文件中", "In the file"), t("试验中", "In the trial")];
  const flaws = [...where, t("原因", "Cause")];
  const target = plan.target === "new" ? t("新试验", "New trial") : t("已有试验", "Existing trial");
  return (
    <div class="stack files-preview">
      <h3>{[target, plan.title, standardName(plan.standard)].filter(Boolean).join(" · ")}</h3>
      <div class="row">
        {counts.map(([tone, name, count]) => (
          <Badge key={tone} tone={count ? tone : "neutral"}>
            {name} {count}
          </Badge>
        ))}
      </div>
      {plan.similar.map((trial) => (
        <Notice key={trial.id} tone="warn">
          <div class="row">
            <span class="grow">
              {t("已有同型号、同日期的试验：", "A trial of this model and day exists: ")}
              {trialFacts(trial)}
            </span>
            <Button onClick={() => props.onPick(trial)}>
              {t("改为导入到这项试验", "Import into it instead")}
            </Button>
          </div>
        </Notice>
      ))}
      {plan.target === "closed" && (
        <Notice tone="warn">
          {t(
            "这项试验已结束。导入的读数只暂存待处理，已签发的报告不变。",
            "This trial is closed. Imported readings are only held, and an issued report stays as it is.",
          )}
        </Notice>
      )}
      <Group
        open
        title={t("无法读取，不导入", "Unreadable, left out")}
        head={flaws}
        rows={unread.map(flawRow)}
      />
      <Group
        open
        title={t(
          "存疑：导入后须更正或确认，才能签字",
          "Doubts: once imported, correct or confirm each before signing",
        )}
        head={[t("位置", "Place"), t("原因", "Cause")]}
        rows={plan.doubts.map(({ place, message }) => [say(place), say(message)])}
      />
      <Group
        open
        title={t("与试验中的不同，导入后成为冲突", "Differing: each becomes a conflict")}
        head={readings}
        rows={plan.differing.map(readingRow)}
      />
      <Group
        open
        title={t("在试验中已更正过，不导入", "Since corrected in the trial, left out")}
        head={readings}
        rows={plan.outdated.map(readingRow)}
      />
      <Group open title={t("提示", "Remarks")} head={flaws} rows={remarks.map(flawRow)} />
      <Group
        open={plan.added.length <= 10}
        title={t("新增的读数", "Readings to add")}
        head={readings.slice(0, 3)}
        rows={plan.added.map(readingRow)}
      />
      <Outcome {...props} />
    </div>
  );
}
