/** The frames that the desk's screens share. */
import type { ComponentChildren } from "preact";
import { download } from "../http.ts";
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
