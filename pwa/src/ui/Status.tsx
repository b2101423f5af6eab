/** A status always has a shape and words as well as a colour. */
import type { ComponentChildren } from "preact";
import { explain, t } from "../i18n.ts";
import { Button } from "./Button.tsx";
import { Icon, type IconName } from "./Icon.tsx";

export type Tone = "good" | "bad" | "warn" | "info" | "neutral";

interface Props {
  tone: Tone;
  icon?: IconName;
  children: ComponentChildren;
}

const ICONS: Record<Tone, IconName> = {
  good: "check",
  bad: "close",
  warn: "warning",
  info: "info",
  neutral: "dash",
};

export function Badge({ tone, icon = ICONS[tone], children }: Props) {
  return (
    <span class={`badge tone-${tone}`}>
      <Icon name={icon} />
      {children}
    </span>
  );
}

export function Notice({ tone, icon = tone === "bad" ? "warning" : ICONS[tone], children }: Props) {
  return (
    <div class={`notice tone-${tone}`} role={tone === "bad" ? "alert" : "status"}>
      <Icon name={icon} />
      <div>{children}</div>
    </div>
  );
}

/** Shows why something failed, and nothing while `error` is empty. */
export function Failure({ error, retry }: { error: unknown; retry?: () => void }) {
  if (!error) return null;
  return (
    <Notice tone="bad">
      <p>{explain(error)}</p>
      {retry && <Button onClick={retry}>{t("重试", "Try again")}</Button>}
    </Notice>
  );
}

export function Loading() {
  return (
    <p class="loading" role="status">
      {t("正在载入…", "Loading…")}
    </p>
  );
}
