/** The one line that answers each entry: saved, refused, or a question that can be ignored. */
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { explain, say, t } from "../../i18n.ts";
import { Button, Icon, type IconName, type Tone } from "../../ui/index.ts";
import { speaking } from "../scratch.ts";
import { offlineVoice, speak } from "../speech.ts";
import type { Concern } from "../trial/concerns.ts";
import { cellName, valueName, valueWords } from "../trial/naming.ts";
import { boardOf } from "../trial/Standing.tsx";
import { AgainButton, canRedo } from "./AgainDialog.tsx";
import type { Entry } from "./entry.ts";

interface Message {
  tone: Tone;
  icon?: IconName;
  text: string;
  actions?: ComponentChildren;
}

function doubt(entry: Entry, concern: Concern): Message {
  const { kind, text, slip, paths } = concern;
  const message: Message = { tone: kind === "conflict" ? "bad" : "warn", icon: "warning", text: say(text) };
  if (slip) {
    const mend = () => entry.change([{ path: slip.path, value: slip.meant }], t("输入笔误", "Typing slip"));
    message.actions = (
      <>
        {slip.meant && <Button onClick={mend}>{t(`改为 ${slip.meant}`, `Make it ${slip.meant}`)}</Button>}
        <Button onClick={() => entry.confirm(slip)}>{t("没错", "It is right")}</Button>
      </>
    );
  } else if (kind === "conflict") {
    const cell = entry.cellAt(paths[0]!)!;
    message.actions = <Button onClick={() => entry.open({ kind: "cell", cell })}>{t("查看", "Show")}</Button>;
  } else if (canRedo(entry, concern)) {
    message.actions = <AgainButton entry={entry} concern={concern} />;
  }
  return message;
}

function messageOf(entry: Entry): Message {
  const { recorder, cursor, refusal, saved, concerns } = entry;
  if (refusal.value) return { tone: "bad", icon: "warning", text: explain(refusal.value) };
  const failed = [...recorder.failures.value].filter(([path]) => entry.cellAt(path));
  if (failed.length) {
    const text =
      t(`${failed.length} 个读数没有保存！`, `Not saved: ${failed.length}! `) + explain(failed[0]![1]);
    return {
      tone: "bad",
      icon: "warning",
      text,
      actions: <Button onClick={() => entry.retry()}>{t("重试", "Try again")}</Button>,
    };
  }
  const [here, last] = [cursor.cell.value, saved.value];
  const about = (path?: string) => concerns.value.find(({ paths }) => path && paths.includes(path));
  const concern = about(here?.path) ?? about(last?.path);
  if (concern) return doubt(entry, concern);
  const comment = boardOf(recorder.trial.summary.value)?.comments.find(
    ({ path }) => here && path === here.path,
  );
  if (comment) return { tone: "warn", icon: "undo", text: t("退回意见：", "The lead: ") + comment.text };
  if (entry.saving.value.size) return { tone: "neutral", icon: "clock", text: t("正在保存…", "Saving…") };
  if (!last) return { tone: "neutral", text: "" };
  const value = valueName(last.field, recorder.cell(last.path)?.value ?? null);
  return {
    tone: "good",
    icon: "check",
    text: `${t("已保存", "Saved")} ${value} · ${cellName(recorder.record.value, last)}`,
  };
}

/** The value that was saved, any trouble with it, and then only what is new about the next cell. */
function spoken({ recorder, cursor, saved }: Entry, { tone, text }: Message): string {
  const [last, next] = [saved.value, cursor.cell.value];
  if (tone === "bad" || !last) return text;
  const value = valueWords(last.field, recorder.cell(last.path)?.value ?? "");
  const [from, to] = [last, next].map((cell) => cell && cellName(recorder.record.value, cell).split(" · "));
  const differs = to?.findIndex((part, at) => part !== from![at]) ?? 0;
  const where = to?.slice(differs).join(t("，", ", ")) ?? t("本表结束", "End of the table");
  return [value.replace(/^-/, t("负", "minus ")), tone === "warn" && text, where]
    .filter(Boolean)
    .join(t("。", ". "));
}

function Voice({ entry, message }: { entry: Entry; message: Message }) {
  const [last, trouble] = [entry.saved.value, message.tone === "bad" && message.text];
  useEffect(() => void offlineVoice(), []);
  useEffect(() => void ((last || trouble) && speak(spoken(entry, message))), [last, trouble]);
  return null;
}

export function Feedback({ entry }: { entry: Entry }) {
  const message = messageOf(entry);
  const { tone, icon, text, actions } = message;
  const here = entry.cursor.cell.value;
  const undoable =
    entry.steps.value.length > 0 || (!!here && entry.recorder.drafted.value.includes(here.path));
  return (
    <div
      class={`feedback tone-${tone}`}
      data-saving={entry.saving.value.size || undefined}
      data-saved={entry.saved.value?.path}
    >
      {speaking.value && <Voice entry={entry} message={message} />}
      {icon && <Icon name={icon} />}
      <p class="grow" role="status">
        {text}
      </p>
      {actions}
      {(undoable || !actions) && (
        <Button
          kind="quiet"
          icon="undo"
          aria-label={t("撤销", "Undo")}
          disabled={!undoable}
          onClick={() => void entry.undo()}
        >
          {!actions && t("撤销", "Undo")}
        </Button>
      )}
    </div>
  );
}
