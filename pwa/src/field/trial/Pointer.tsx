import type { ComponentChildren } from "preact";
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
