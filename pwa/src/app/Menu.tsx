import { useEffect } from "preact/hooks";
import { Colleagues } from "../account/Colleagues.tsx";
import { endSitting, refreshPerson } from "../account/session.ts";
import { t } from "../i18n.ts";
import { UpdateNotice } from "../offline/Notices.tsx";
import { route } from "../shell/router.ts";
import { sitting } from "../sitting.ts";
import { store } from "../store/index.ts";
import { Dialog, Icon, type IconName, LanguageSwitch } from "../ui/index.ts";
import { AREAS } from "./areas.ts";

export function destinations(): { to: string; name: string; current: boolean }[] {
  const role = store.current.value?.role;
  if (!role) return [];
  const [first = "trial"] = route.value.segments;
  const office = role === "tester" ? [] : AREAS;
  return [
    { to: "#/", name: t("现场记录", "Field records"), current: first === "trial" },
    ...office.map(({ segment, name }) => ({
      to: `#/${segment}`,
      name: t(name.zh, name.en),
      current: first === segment,
    })),
  ];
}

export function Menu({ onClose }: { onClose: () => void }) {
  const current = store.current.value;
  useEffect(() => void refreshPerson(), []);
  const link = (to: string, name: string, icon: IconName = "next") => (
    <li key={to}>
      <a class="list-row" href={to} onClick={onClose}>
        <span class="grow">{name}</span>
        <Icon name={icon} />
      </a>
    </li>
  );
  return (
    <Dialog title={t("菜单", "Menu")} light onClose={onClose}>
      <UpdateNotice />
      <ul class="list" aria-label={t("本机的记录人", "People on this device")}>
        <Colleagues onSwitched={onClose} />
        {link("#/sign-in", current ? t("添加同事", "Add a colleague") : t("登录", "Sign in"), "add")}
      </ul>
      {current && <ul class="list">{destinations().map(({ to, name }) => link(to, name))}</ul>}
      <ul class="list">
        {link("#/device", t("本机自检", "Self-check"))}
        {current && link("#/account", t("账号与退出", "Account and signing out"))}
        {sitting.value && (
          <li>
            <button type="button" class="list-row" onClick={() => (endSitting(), onClose())}>
              <span class="grow">{t("锁定审核与管理功能", "Lock the office screens")}</span>
              <Icon name="lock" />
            </button>
          </li>
        )}
        <li>
          <LanguageSwitch class="list-row" />
        </li>
      </ul>
    </Dialog>
  );
}
