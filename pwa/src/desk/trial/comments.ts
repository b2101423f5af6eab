/** Comments that a lead gathers while reading. They stay in this browser until the trial is returned. */
import { t } from "../../i18n.ts";
import { kept } from "../../kept.ts";
import type { Schema } from "../../schema.ts";
import { store } from "../../store/index.ts";
import type { Dossier } from "./dossier.ts";

export type Draft = Schema["NewComment"] & { about: string };

const all = kept<Record<string, Draft[]>>("desk.comments", {});

const key = (trial: string) => `${trial}/${store.current.value?.name}`;

export const drafts = (trial: string): Draft[] => all.value[key(trial)] ?? [];

export function setDrafts(trial: string, comments: Draft[]): void {
  const { [key(trial)]: _old, ...others } = all.value;
  all.value = comments.length ? { ...others, [key(trial)]: comments } : others;
}

export function canComment({ page }: Dossier): boolean {
  return page.state === "submitted" || page.state === "reviewed";
}

export function askForComment({ page, ask }: Dossier, place: Omit<Draft, "text">): void {
  ask({
    title: t("写退回意见", "Comment for the testers"),
    body: place.about,
    reason: t("意见（退回时送到手机）", "Comment (sent to phones when you return the trial)"),
    confirm: t("记下", "Keep"),
    work: (text) => setDrafts(page.id, [...drafts(page.id), { ...place, text }]),
  });
}
