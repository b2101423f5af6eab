import type { ComponentChildren } from "preact";
import { download, query } from "../http.ts";
import { language } from "../i18n.ts";
import { Button, Failure, useAction } from "../ui/index.ts";

interface Props {
  path: string;
  values?: Parameters<typeof query>[0];
  /** For a button whose words do not say which file it gives. */
  label?: string;
  children: ComponentChildren;
}

/** Saves a file from the server, in the language of the screen. */
export function Download({ path, values, label, children }: Props) {
  const { run, busy, error } = useAction();
  const save = () => run(() => download(`/api/v1/${path}${query({ ...values, lang: language.value })}`));
  return (
    <>
      <Button icon="download" busy={busy} aria-label={label} onClick={save}>
        {children}
      </Button>
      <Failure error={error} />
    </>
  );
}
