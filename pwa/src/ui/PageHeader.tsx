import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { t } from "../i18n.ts";
import { goBack } from "../shell/router.ts";
import { Button } from "./Button.tsx";

interface Heading {
  title: string;
  subtitle?: string;
  /** The route one level up. */
  back?: string;
}

function useTabTitle(title: string): void {
  const name = t("田检", "Tianjian");
  useLayoutEffect(() => {
    document.title = `${title} · ${name}`;
    return () => void (document.title = name);
  }, [title, name]);
}

export function BackButton({ to }: { to: string }) {
  return <Button kind="quiet" icon="back" aria-label={t("返回", "Back")} onClick={() => goBack(to)} />;
}

/** A page's h1, with its buttons as children. */
export function PageHeader({ title, subtitle, back, children }: Heading & { children?: ComponentChildren }) {
  useTabTitle(title);
  return (
    <div class="page-header">
      {back && <BackButton to={back} />}
      <div class="page-heading">
        <h1>{title}</h1>
        {subtitle && <p class="muted">{subtitle}</p>}
      </div>
      {children && <div class="row">{children}</div>}
    </div>
  );
}

export const barHeading = signal<Heading | null>(null);

/** In place of a `PageHeader` where height is scarce: the h1 and the way back go into the top bar. */
export function BarTitle({ title, subtitle, back }: Heading) {
  useTabTitle(title);
  useLayoutEffect(() => {
    const heading = (barHeading.value = { title, subtitle, back });
    return () => {
      if (barHeading.peek() === heading) barHeading.value = null;
    };
  }, [title, subtitle, back]);
  return null;
}
