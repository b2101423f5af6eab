import { useComputed } from "@preact/signals";
import { t } from "../../i18n.ts";
import type { Entry } from "./entry.ts";

function purpose(entry: Entry) {
  const { cursor, recorder } = entry;
  const cell = cursor.cell.value;
  if (!cell) return "end";
  const typed = entry.typed(cell);
  if (typed?.trim()) return "enter";
  if (typed === undefined && cursor.carried(cell)) return "same";
  return cursor.atListEnd() ? "end" : recorder.filled(cell.path) ? "next" : "skip";
}

export function MainKey({ entry }: { entry: Entry }) {
  const now = useComputed(() => purpose(entry)).value;
  const records = now === "enter" || now === "same";
  const names = {
    enter: t("确定", "Enter"),
    same: t("同上", "Same"),
    end: t("结束", "End"),
    next: t("下一个", "Next"),
    skip: t("跳过", "Skip"),
  };
  return (
    <button
      type="button"
      class="key key-main"
      data-key="enter"
      data-records={records || undefined}
      onClick={() => entry.enter()}
    >
      {names[now]}
    </button>
  );
}

export function PreviousKey({ entry }: { entry: Entry }) {
  const { cursor } = entry;
  return (
    <button
      type="button"
      class="key key-word"
      onClick={() => entry.go(cursor.previous() ?? cursor.cell.value)}
    >
      {t("上一个", "Previous")}
    </button>
  );
}
