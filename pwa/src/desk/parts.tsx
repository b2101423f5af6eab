/** The frames that the desk's screens share. */
import type { ComponentChildren, VNode } from "preact";
import { useState } from "preact/hooks";
import { download } from "../http.ts";
import { t } from "../i18n.ts";
import { Button, Failure, useAction } from "../ui/index.ts";

interface PanelProps {
  title: string;
  note?: string;
  actions?: ComponentChildren;
  children?: ComponentChildren;
}

export function Panel({ title, note, actions, children }: PanelProps) {
  return (
    <section class="desk-panel">
      <div class="desk-panel-head">
        <h2>{title}</h2>
        <p class="muted small grow">{note}</p>
        {actions}
      </div>
      {children}
    </section>
  );
}

const AT_FIRST = 4;

/** A panel of lines, folded while there are many, and absent while there is none. */
export function Lines({ title, lines, actions }: PanelProps & { lines: VNode[] }) {
  const [whole, setWhole] = useState(false);
  if (!lines.length) return null;
  const folds = lines.length > AT_FIRST + 1;
  const toggle = folds && (
    <Button kind="quiet" aria-expanded={whole} onClick={() => setWhole(!whole)}>
      {whole ? t("收起", "Show fewer") : t(`显示全部 ${lines.length} 条`, `Show all ${lines.length}`)}
    </Button>
  );
  return (
    <Panel title={title} actions={[actions, toggle]}>
      <ul class="desk-lines">{folds && !whole ? lines.slice(0, AT_FIRST) : lines}</ul>
    </Panel>
  );
}

export interface Tab {
  href: string;
  name: string;
  current: boolean;
  count?: number;
  /** The count is work that waits. */
  urgent?: boolean;
}

export function Tabs({ label, tabs, open }: { label: string; tabs: Tab[]; open: (href: string) => void }) {
  const follow = (event: MouseEvent, href: string) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    open(href);
  };
  return (
    <nav class="desk-tabs" aria-label={label}>
      {tabs.map(({ href, name, current, count, urgent }) => (
        <a key={name} href={href} aria-current={current && "page"} onClick={(event) => follow(event, href)}>
          {name}
          {!!count && <span class={urgent ? "desk-count desk-urgent" : "desk-count"}>{count}</span>}
        </a>
      ))}
    </nav>
  );
}

export function Download({ url, children }: { url: string; children: ComponentChildren }) {
  const { run, busy, error } = useAction();
  return (
    <>
      <Button icon="download" busy={busy} onClick={() => run(() => download(url))}>
        {children}
      </Button>
      <Failure error={error} />
    </>
  );
}
