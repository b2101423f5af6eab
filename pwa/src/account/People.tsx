import { useState } from "preact/hooks";
import { get } from "../http.ts";
import { t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { sitting } from "../sitting.ts";
import { Badge, Button, Failure, Loading, PageHeader, useLoad } from "../ui/index.ts";
import { Devices } from "./Devices.tsx";
import { InvitationDialog } from "./Invitation.tsx";
import { PersonDialog, userUrl } from "./PersonDialog.tsx";
import { roleName } from "./roles.ts";
import { refreshPerson } from "./session.ts";

type User = Schema["User"];
type Task = { kind: "edit"; user: User | null } | { kind: "enrol" | "password"; user: User };

function Row({ user, start }: { user: User; start: (task: Task) => void }) {
  const admin = sitting.value?.role === "admin";
  const enrols = admin || user.role === "tester" || user.name === sitting.value?.name;
  return (
    <li class="list-row account-person">
      <div>
        <strong>{user.display_name}</strong>{" "}
        {user.disabled ? (
          <Badge tone="neutral">{t("已停用", "Disabled")}</Badge>
        ) : (
          user.role !== "tester" &&
          !user.has_password && <Badge tone="warn">{t("未设密码", "No password")}</Badge>
        )}
        <p class="muted small">
          {user.name} · {roleName(user.role)}
        </p>
      </div>
      <div class="row">
        {enrols && !user.disabled && (
          <Button onClick={() => start({ kind: "enrol", user })}>{t("登记设备", "Enrol")}</Button>
        )}
        {admin && !user.disabled && (
          <Button onClick={() => start({ kind: "password", user })}>{t("密码链接", "Password link")}</Button>
        )}
        {admin && <Button onClick={() => start({ kind: "edit", user })}>{t("修改", "Edit")}</Button>}
      </div>
    </li>
  );
}

export default function People() {
  const { data: users, error, reload } = useLoad(() => get<User[]>("/api/v1/users"), []);
  const [task, setTask] = useState<Task | null>(null);
  const close = () => (setTask(null), reload());
  function saved(user: User) {
    // A newcomer's next need is a way in: a tester's is a phone, a lead's a password.
    setTask(task?.user ? null : { kind: user.role === "tester" ? "enrol" : "password", user });
    reload();
    void refreshPerson();
  }
  return (
    <main class="page account-people">
      <PageHeader title={t("人员与设备", "People and devices")}>
        {sitting.value?.role === "admin" && (
          <Button kind="primary" icon="add" onClick={() => setTask({ kind: "edit", user: null })}>
            {t("添加人员", "Add a person")}
          </Button>
        )}
      </PageHeader>
      <Failure error={error} retry={reload} />
      {users ? (
        <>
          <ul class="list" aria-label={t("人员", "People")}>
            {users.map((user) => (
              <Row key={user.name} user={user} start={setTask} />
            ))}
          </ul>
          <Devices users={users} />
        </>
      ) : (
        !error && <Loading />
      )}
      {task?.kind === "edit" && <PersonDialog user={task.user} onSaved={saved} onClose={close} />}
      {task?.kind === "enrol" && (
        <InvitationDialog
          title={t(`为${task.user.display_name}登记设备`, `Enrol a device for ${task.user.display_name}`)}
          url={`${userUrl(task.user)}/enrolment`}
          how={t(
            "用手机的相机或浏览器扫码（不要用微信），或在登录页输入登记码。",
            "Scan this with the phone's camera or browser, not WeChat, or type the code on the sign-in screen.",
          )}
          onClose={close}
        />
      )}
      {task?.kind === "password" && (
        <InvitationDialog
          title={t(`${task.user.display_name}的密码链接`, `Password link for ${task.user.display_name}`)}
          url={`${userUrl(task.user)}/password-reset`}
          how={t("只交给本人，由本人设置密码。", "Give this only to that person, who chooses the password.")}
          onClose={close}
        />
      )}
    </main>
  );
}
