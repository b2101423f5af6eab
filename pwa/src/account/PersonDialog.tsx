import { useState } from "preact/hooks";
import { patch, post } from "../http.ts";
import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Button, CheckField, Dialog, Failure, SelectField, useAction } from "../ui/index.ts";
import { DisplayName, LoginName } from "./forms.tsx";
import { type Role, roleName, ROLES } from "./roles.ts";

type User = Schema["User"];

export const userUrl = ({ name }: User) => `/api/v1/users/${encodeURIComponent(name)}`;

function powers(role: Role): string {
  return {
    tester: t("记录和同步", "Records and syncs"),
    lead: t(
      "另可审核、签发报告、登记和撤销设备",
      "Also reviews, issues reports, and enrols and revokes devices",
    ),
    admin: t("另可管理账号和备份", "Also keeps the accounts and the backups"),
  }[role];
}

interface Props {
  /** Null for a new person. */
  user: User | null;
  onSaved: (user: User) => void;
  onClose: () => void;
}

export function PersonDialog({ user, onSaved, onClose }: Props) {
  const [name, setName] = useState("");
  const [shown, setShown] = useState(user?.display_name ?? "");
  const [role, setRole] = useState<Role>(user?.role ?? "tester");
  const [disabled, setDisabled] = useState(user?.disabled ?? false);
  const { run, busy, error } = useAction();
  const save = () =>
    user
      ? patch<User>(userUrl(user), { display_name: shown, role, disabled })
      : post<User>("/api/v1/users", { name, display_name: shown, role });
  return (
    <Dialog
      title={user ? t(`修改 ${user.name}`, `Edit ${user.name}`) : t("添加人员", "Add a person")}
      onClose={onClose}
      onSubmit={() => run(() => save().then(onSaved))}
      actions={
        <Button kind="primary" type="submit" busy={busy}>
          {t("保存", "Save")}
        </Button>
      }
    >
      {!user && (
        <LoginName
          own={false}
          hint={t("以后不能更改", "It cannot be changed later")}
          value={name}
          onValue={setName}
        />
      )}
      <DisplayName value={shown} onValue={setShown} />
      <SelectField
        label={t("角色", "Role")}
        hint={powers(role)}
        value={role}
        onValue={setRole}
        options={ROLES.map((each) => [each, roleName(each)] as const)}
      />
      {user && (
        <CheckField
          label={t(
            "停用：在所有设备上退出，已有记录保留",
            "Disabled: signed out everywhere, with their records kept",
          )}
          value={disabled}
          onValue={setDisabled}
        />
      )}
      <Failure error={error} />
    </Dialog>
  );
}
