import { useId } from "preact/hooks";
import { get } from "../http.ts";
import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Field, useLoad } from "../ui/index.ts";

/** Who took a file's readings. The accounts are offered, but anybody may be named. */
export function Recorder({ value, onValue }: { value: string; onValue: (name: string) => void }) {
  const id = useId();
  const { data: users = [] } = useLoad(() => get<Schema["User"][]>("/api/v1/users"), []);
  return (
    <>
      <Field
        label={t("记录人", "Who took these readings?")}
        hint={t(
          "这些读数是谁记录的？填登录名或姓名。留空则原始记录写“未注明”，导入人视同记录过读数。",
          "A login or a name. Left empty, the raw record says that it is not stated, and you count as having taken them.",
        )}
      >
        {(wiring) => (
          <input
            {...wiring}
            list={id}
            maxLength={64}
            value={value}
            onInput={(event) => onValue(event.currentTarget.value)}
          />
        )}
      </Field>
      <datalist id={id}>
        {users
          .filter((user) => !user.disabled)
          .map((user) => (
            <option key={user.name} value={user.name} label={user.display_name} />
          ))}
      </datalist>
    </>
  );
}
