import { say, t } from "../../i18n.ts";
import type { Layout, Lookup } from "../../layout/types.ts";
import { store } from "../../store/index.ts";

const known = (parts: (string | undefined)[], gap: string) => parts.filter(Boolean).join(gap);

/** The standard's number, and the draft that is followed, if it is one. */
export function designation({ code, draft }: Layout): string {
  return draft && say(draft).includes(code) ? say(draft) : known([code, draft ? say(draft) : ""], " ");
}

export function trialName(standard: string, heading: Lookup): { title: string; about: string } {
  const layout = store.layouts.value.find((each) => each.id === standard);
  const product = heading.get("setup/product") ?? (layout ? say(layout.title) : t("试验", "Trial"));
  const about = ["setup/maker", "site/place", "site/date"].map((path) => heading.get(path));
  return {
    title: known([heading.get("setup/model"), product], " "),
    about: known([layout ? designation(layout) : standard, ...about], " · "),
  };
}

export function TrialName({ standard, heading }: { standard: string; heading: Lookup }) {
  const { title, about } = trialName(standard, heading);
  return (
    <>
      <strong class="field-line">{title}</strong>
      <span class="field-line muted small">{about}</span>
    </>
  );
}
