import { useState } from "preact/hooks";
import { get, query } from "../http.ts";
import { dateTime, say, t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Button, Failure, Loading, Notice, useLoad } from "../ui/index.ts";
import { names } from "./names.ts";

type Change = Schema["LabChange"];
type Choices = Schema["LabChoices"];
type Stated = Schema["Lab"]["profile"]["uncertainties"][string][string];

function inWords(value: unknown): string {
  if (typeof value === "boolean") return value ? t("是", "yes") : t("否", "no");
  if (Array.isArray(value)) return value.map(inWords).join(t("；", "; ")) || inWords(null);
  if (value && typeof value === "object") {
    const { start, end, certificate } = value as Schema["Instrument"]["calibrations"][number];
    return `${start} ~ ${end} ${certificate}`.trim();
  }
  return String(value ?? "") || t("（无）", "(none)");
}

/** A setting that is kept for each standard. */
function byStandard(key: string, value: unknown, choices: Choices): string[] {
  return Object.entries(value ?? {}).map(([id, entry]) => {
    const measured = ([measure, { value: size, relative, k }]: [string, Stated]) => {
      const known = choices.measures[id]?.find((each) => each.id === measure);
      return `${known ? say(known.name) : measure} ${size} ${relative ? "%" : (known?.unit ?? "")} (k=${k})`;
    };
    const words = inWords(key === "uncertainties" ? Object.entries<Stated>(entry).map(measured) : entry);
    return `${choices.standards[id] ? say(choices.standards[id]) : id}${t(`（${words}）`, ` (${words})`)}`;
  });
}

function Members({ change: { subject, members }, choices }: { change: Change; choices: Choices }) {
  const titled = (id: string) => {
    const assumption = choices.assumptions.find((entry) => entry.id === id);
    return assumption ? say(assumption.title) : id;
  };
  const show = (key: string, value: unknown) => {
    if (["mark_on", "approvers", "uncertainties"].includes(key))
      return inWords(byStandard(key, value, choices));
    return inWords(key === "alternatives" ? (value as string[]).map(titled) : value);
  };
  if (["logo", "mark", "seal", "font"].includes(subject))
    return <p>{members[0]?.after ? t("已上传", "Uploaded") : t("已移除", "Removed")}</p>;
  const labels: Record<string, string> =
    names()[subject === "profile" || subject === "instrument" ? subject : "other"];
  return (
    <>
      {members.map(({ key, before, after }) => (
        <p key={key}>
          <span class="muted">
            {labels[key] ?? key}
            {t("：", ": ")}
          </span>
          {before !== null && `${show(key, before)} → `}
          {show(key, after)}
        </p>
      ))}
    </>
  );
}

function title({ subject, name }: Change): string {
  if (subject === "instrument" || subject === "font" || subject === "method") return name;
  return subject === "profile" ? t("机构设置", "The lab's settings") : names()[subject];
}

/** One page of changes, and after it the next once that is asked for. */
export function Changes({ before }: { before?: number }) {
  const page = useLoad(
    (signal) =>
      Promise.all([
        get<Change[]>(`/api/v1/lab/changes${query({ before })}`, signal),
        get<Choices>("/api/v1/lab/choices", signal),
      ]),
    [],
  );
  const [more, setMore] = useState(false);
  if (!page.data) return page.error ? <Failure error={page.error} retry={page.reload} /> : <Loading />;
  const [changes, choices] = page.data;
  const last = changes[changes.length - 1];
  if (!last) return <Notice tone="info">{t("还没有任何变更。", "Nothing has been changed yet.")}</Notice>;
  return (
    <>
      <ul class="list">
        {changes.map((change) => (
          <li key={change.position} class="lab-change">
            <p>
              <strong>{title(change)}</strong>{" "}
              <span class="muted small">
                {change.actor_name} · {dateTime(change.at)}
              </span>
            </p>
            <Members change={change} choices={choices} />
          </li>
        ))}
      </ul>
      {more && <Changes before={last.position} />}
      {!more && last.position > 1 && (
        <Button onClick={() => setMore(true)}>{t("更早的变更", "Earlier")}</Button>
      )}
    </>
  );
}
