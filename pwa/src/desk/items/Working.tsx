import { say } from "../../i18n.ts";
import type { Schema } from "../../schema.ts";

/** A calculation line by line, with the numbers put in. */
export function Working({ steps }: { steps: Schema["Step"][] }) {
  if (!steps.length) return null;
  return (
    <dl class="desk-working">
      {steps.map(({ label, formula }, at) => (
        <div key={at}>
          <dt>{say(label)}</dt>
          <dd>{formula}</dd>
        </div>
      ))}
    </dl>
  );
}
