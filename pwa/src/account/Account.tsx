import { useState } from "preact/hooks";
import { t } from "../i18n.ts";
import { SyncNow, unsyncedCount, unsyncedWords } from "../offline/SyncStatus.tsx";
import { navigate } from "../shell/router.ts";
import { type Person, store } from "../store/index.ts";
import { Button, DangerDialog, Notice, PageHeader } from "../ui/index.ts";
import { FormCard, NewPassword, Password } from "./forms.tsx";
import { InvitationDialog } from "./Invitation.tsx";
import { roleName } from "./roles.ts";
import { changePassword, signOut } from "./session.ts";

function ChangePassword({ person }: { person: Person }) {
  const [old, setOld] = useState("");
  const [next, setNext] = useState("");
  const [done, setDone] = useState(false);
  async function submit() {
    setDone(false);
    await changePassword(person, old, next);
    setOld("");
    setNext("");
    setDone(true);
  }
  return (
    <FormCard
      title={t("修改密码", "Change password")}
      submit={t("保存", "Save")}
      primary={false}
      onSubmit={submit}
    >
      <p class="muted">
        {t(
          "没有密码或忘记密码，请找管理员要一个链接。",
          "If you have none, or forgot it, ask the admin for a link.",
        )}
      </p>
      <input hidden readOnly autocomplete="username" value={person.name} />
      <Password label={t("当前密码", "Current password")} value={old} onValue={setOld} />
      <NewPassword value={next} onValue={setNext} />
      {done && <Notice tone="good">{t("密码已修改", "The password is changed")}</Notice>}
    </FormCard>
  );
}

function SignOutDialog({ person, onClose }: { person: Person; onClose: () => void }) {
  const leave = () => (signOut(person), navigate("/", { replace: true }));
  return (
    <DangerDialog
      title={t(`退出${person.displayName}的账号？`, `Sign ${person.displayName} out?`)}
      onClose={onClose}
      label={t("退出", "Sign out")}
      onConfirm={leave}
    >
      {unsyncedCount() + store.status.value.unsyncedPhotos > 0 && (
        <Notice tone="warn">
          <p>
            {unsyncedWords()}
            {t(
              "。退出不会删除它们，但你记录的部分要等你重新登录后才能同步。",
              ". Signing out keeps them, but yours will sync only after you sign in again.",
            )}
          </p>
          <SyncNow />
        </Notice>
      )}
      <p>
        {t(
          "再次登录需要连上服务器，并有密码或新的登记码。本机的记录都会保留。",
          "Signing in again needs the server, and a password or a new code. All records stay on this device.",
        )}
      </p>
    </DangerDialog>
  );
}

export function Account({ person }: { person: Person }) {
  const [open, setOpen] = useState<"hand-over" | "sign-out" | null>(null);
  const close = () => setOpen(null);
  const handOver = t("在本机的另一个浏览器里登录", "Use another browser on this device");
  return (
    <main class="page narrow">
      <PageHeader
        title={person.displayName}
        subtitle={`${person.name} · ${roleName(person.role)}`}
        back="/"
      />
      <Button kind="danger" onClick={() => setOpen("sign-out")}>
        {t("退出登录", "Sign out")}
      </Button>
      <Button onClick={() => setOpen("hand-over")}>{handOver}</Button>
      <ChangePassword key={person.name} person={person} />
      {open === "sign-out" && <SignOutDialog person={person} onClose={close} />}
      {open === "hand-over" && (
        <InvitationDialog
          title={handOver}
          url="/api/v1/me/enrolment"
          how={t(
            "从桌面图标或另一个浏览器打开田检，输入登记码。这里未同步的读数不会跟过去，请先同步。",
            "Open Tianjian from its icon or in the other browser, and type the code. Unsent readings do not go with it, so sync here first.",
          )}
          onClose={close}
        />
      )}
    </main>
  );
}
