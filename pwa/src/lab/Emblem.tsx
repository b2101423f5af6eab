import { link, put, remove } from "../http.ts";
import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Button, Failure, useAction, useLoad } from "../ui/index.ts";
import { FileField } from "./FileField.tsx";
import { names } from "./names.ts";

interface Props {
  kind: "logo" | "mark" | "seal";
  lab: Schema["Lab"];
  onChange: (lab: Schema["Lab"]) => void;
  /** What the picture is for. */
  children: string;
}

/** One of the lab's pictures. A change takes effect at once. */
export function Emblem({ kind, lab, onChange, children }: Props) {
  const url = `/api/v1/lab/emblems/${kind}`;
  const name = names()[kind];
  const picture = useLoad(async () => lab[kind] && link(`${url}?sha256=${lab[kind]}`), [lab[kind]]);
  const action = useAction();
  return (
    <div class="stack">
      <FileField
        label={name}
        hint={children}
        accept="image/png,image/jpeg,image/webp"
        onFile={(file) => action.run(async () => onChange(await put(url, file)))}
      />
      {picture.data && (
        <div class="row">
          <img class="lab-emblem" src={picture.data} alt={name} />
          <Button busy={action.busy} onClick={() => action.run(async () => onChange(await remove(url)))}>
            {t(`移除${name}`, `Remove the ${name.toLowerCase()}`)}
          </Button>
        </div>
      )}
      <Failure error={action.error ?? picture.error} />
    </div>
  );
}
