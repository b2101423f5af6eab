import { useState } from "preact/hooks";
import { t } from "../i18n.ts";
import type { Person } from "../store/index.ts";
import { Notice, PageHeader } from "../ui/index.ts";
import { FormCard, Password } from "./forms.tsx";
import { unlock } from "./session.ts";

/** Stands in for an office screen until the current person has given their password. */
export function Unlock({ person }: { person: Person }) {
  const [password, setPassword] = useState("");
  if (person.role === "tester") {
    return (
      <main class="page narrow">
        <PageHeader title={t("需要负责人权限", "For leads only")} back="/" />
        <Notice tone="info" icon="lock">
          {t(
            `${person.displayName}是试验员。负责人可在菜单中切换或登录。`,
            `${person.displayName} is a tester. A lead can switch, or sign in, from the menu.`,
          )}
        </Notice>
      </main>
    );
  }
  return (
    <main class="page narrow">
      <PageHeader title={t("请输入密码", "Enter your password")} subtitle={person.displayName} back="/" />
      <FormCard submit={t("解锁", "Unlock")} onSubmit={() => unlock(person, password)}>
        <p class="muted">
          {t(
            "审核和管理需要联网并验证密码，12 小时内或切换记录人之前有效。没有密码或忘记密码，请找管理员。",
            "Reviewing and managing need the network and your password, which holds for 12 hours or until the person changes. If you have none, or forgot it, ask the admin.",
          )}
        </p>
        <input hidden readOnly autocomplete="username" value={person.name} />
        <Password value={password} onValue={setPassword} />
      </FormCard>
    </main>
  );
}
