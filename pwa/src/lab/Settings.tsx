/** The frame of a form that changes some of the lab's profile. Only an admin may. */
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { get, patch } from "../http.ts";
import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { sitting } from "../sitting.ts";
import { Badge, Button, Failure, Loading, Notice, useAction, useLoad } from "../ui/index.ts";

type Profile = Schema["Lab"]["profile"];

export interface Form {
  lab: Schema["Lab"];
  choices: Schema["LabChoices"];
  admin: boolean;
  /** With what has been changed and not yet saved. */
  profile: Profile;
  change: (members: Partial<Profile>) => void;
  /** Takes the server's answer to a change that was made at once. */
  setLab: (lab: Schema["Lab"]) => void;
}

interface Props {
  /** The form has something for leads too, and itself disables what is the admin's. */
  shared?: boolean;
  children: (form: Form) => ComponentChildren;
}

export function Settings({ shared, children }: Props) {
  const loaded = useLoad(
    (signal) =>
      Promise.all([
        get<Schema["Lab"]>("/api/v1/lab", signal),
        get<Schema["LabChoices"]>("/api/v1/lab/choices", signal),
      ]),
    [],
  );
  const [latest, setLab] = useState<Schema["Lab"]>();
  const [unsaved, setUnsaved] = useState<Partial<Profile>>({});
  const [saved, setSaved] = useState(false);
  const saving = useAction();
  if (!loaded.data)
    return loaded.error ? <Failure error={loaded.error} retry={loaded.reload} /> : <Loading />;

  const lab = latest ?? loaded.data[0];
  const admin = sitting.value?.role === "admin";
  const changed = Object.keys(unsaved).length > 0;
  const change = (members: Partial<Profile>) => setUnsaved((before) => ({ ...before, ...members }));
  const save = (event: Event) => {
    event.preventDefault();
    void saving.run(async () => {
      setLab(await patch<Schema["Lab"]>("/api/v1/lab", unsaved));
      setUnsaved((now) => (now === unsaved ? {} : now));
      setSaved(true);
    });
  };
  return (
    <form class="stack" onSubmit={save}>
      {!admin && !shared && (
        <Notice tone="info">{t("只有管理员可以修改这些设置。", "Only an admin can change these.")}</Notice>
      )}
      <fieldset class="lab-plain stack" disabled={!admin && !shared}>
        {children({
          lab,
          choices: loaded.data[1],
          admin,
          profile: { ...lab.profile, ...unsaved },
          change,
          setLab,
        })}
      </fieldset>
      {admin && (
        <div class="lab-save stack">
          <Failure error={saving.error} />
          <div class="row">
            <Button type="submit" kind="primary" busy={saving.busy} disabled={!changed}>
              {t("保存", "Save")}
            </Button>
            <span role="status">
              {changed && <Badge tone="warn">{t("尚未保存", "Not saved yet")}</Badge>}
              {!changed && saved && <Badge tone="good">{t("已保存", "Saved")}</Badge>}
            </span>
          </div>
        </div>
      )}
    </form>
  );
}
