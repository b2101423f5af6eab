import { useComputed } from "@preact/signals";
import { t } from "../../i18n.ts";
import type { Entry } from "./entry.ts";

function purpose(entry: Entry): string {
  const { cursor, recorder } = entry;
  const cell = cursor.cell.value;
  if (!cell) return "";
  const typed = entry.typed(cell);
  if (typed?.trim()) return t("确定", "Enter");
  if (typed === undefined && cursor.carried(cell)) return t("同上", "Same");
  if (cursor.atListEnd()) return t("结束", "End");
  return recorder.filled(cell.path) ? t("下一个", "Next") : t("跳过", "Skip");
}

export function MainKey({ entry }: { entry: Entry }) {
  return (
    <button type="button" class="key key-main" data-key="enter" onClick={() => entry.enter()}>
      {useComputed(() => purpose(entry))}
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
