import type { ComponentChild, ComponentChildren } from "preact";
import { Icon, type IconName } from "../../ui/index.ts";

interface Props {
  icon: IconName;
  where: string;
  to: string | null;
  children: ComponentChildren;
}

/** A list item that says something about a place in the trial, and leads there. */
export function Pointer({ icon, where, to, children }: Props) {
  const content = (
    <>
      <Icon name={icon} />
      <span class="grow">
        <strong class="field-line">{where}</strong>
        {children}
      </span>
    </>
  );
  return (
    <li>
      {to ? (
        <a class="list-row" href={to}>
          {content}
          <Icon name="next" />
        </a>
      ) : (
        <div class="list-row">{content}</div>
      )}
    </li>
  );
}

interface List {
  title: string;
  items: ComponentChild[];
  children?: ComponentChildren;
}

export function Group({ title, items, children }: List) {
  if (!items.length) return null;
  return (
    <section class="stack" aria-label={title}>
      <h2>
        {title} ({items.length})
      </h2>
      <ul class="list">{items}</ul>
      {children}
    </section>
  );
}

/** A list that takes one line until it is asked for. */
export function Folded({ title, items, children }: List) {
  if (!items.length) return null;
  return (
    <details class="field-folded">
      <summary>{title}</summary>
      <div class="stack">
        <ul class="list">{items}</ul>
        {children}
      </div>
    </details>
  );
}
