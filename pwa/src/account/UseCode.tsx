/** Where a one-time link leads. Opening it spends nothing: a scanner or a messenger may have opened it first. */
import { useState } from "preact/hooks";
import { call } from "../http.ts";
import { t } from "../i18n.ts";
import { isIos, onHomeScreen } from "../offline/platform.ts";
import type { Schema } from "../schema.ts";
import { navigate } from "../shell/router.ts";
import { Failure, LinkButton, Loading, Notice, PageHeader, useLoad } from "../ui/index.ts";
import { DisplayName, FormCard, LoginName, NewPassword } from "./forms.tsx";
import { enter } from "./session.ts";

interface Props {
  code: string;
  use: Schema["CodeUse"];
}

async function spend(use: Schema["CodeUse"], proof: Record<string, string>, then = "/"): Promise<void> {
  await enter(`/api/v1/codes/${use.purpose}`, proof);
  navigate(then, { replace: true });
}

function FirstAdmin({ code, use }: Props) {
  const [name, setName] = useState("");
  const [shown, setShown] = useState("");
  const [password, setPassword] = useState("");
  const submit = () => spend(use, { code, name, display_name: shown, password }, "/people");
  return (
    <>
      <PageHeader
        title={t("创建管理员", "Create the admin")}
        subtitle={t(
          "实验室的第一个账号，用来添加同事。",
          "This is the lab's first account, which then adds the others.",
        )}
      />
      <FormCard submit={t("创建并登录", "Create and sign in")} onSubmit={submit}>
        <LoginName hint={t("以后不能更改", "It cannot be changed later")} value={name} onValue={setName} />
        <DisplayName value={shown} onValue={setShown} />
        <NewPassword value={password} onValue={setPassword} />
      </FormCard>
    </>
  );
}

function ChoosePassword({ code, use }: Props) {
  const [password, setPassword] = useState("");
  return (
    <>
      <PageHeader title={t("设置密码", "Choose a password")} subtitle={use.display_name ?? ""} />
      <FormCard submit={t("保存并登录", "Save and sign in")} onSubmit={() => spend(use, { code, password })}>
        <p>
          {t("你的登录名是 ", "Your login name is ")}
          <strong>{use.name}</strong>
        </p>
        <NewPassword value={password} onValue={setPassword} />
      </FormCard>
    </>
  );
}

function Enrol({ code, use }: Props) {
  // An iPhone's home screen app shares nothing with Safari, and Safari clears a site left unused for a week.
  const installFirst = isIos() && !onHomeScreen();
  return (
    <>
      <PageHeader title={t("登记本机", "Enrol this device")} />
      {installFirst && (
        <Notice tone="warn">
          {t(
            "iPhone 和 iPad：请先点“分享”→“添加到主屏幕”，从主屏幕打开田检，再输入下面的登记码。",
            "iPhone and iPad: first tap Share, then Add to Home Screen. Open Tianjian from there and type the code below.",
          )}
        </Notice>
      )}
      <FormCard
        submit={t("在这里登记", "Enrol here")}
        primary={!installFirst}
        onSubmit={() => spend(use, { code })}
      >
        <p>
          {t("记录人：", "Recording as: ")}
          <strong>{use.display_name}</strong>
        </p>
      </FormCard>
      <section class="card stack">
        <h2>{t("要在桌面图标或别的浏览器里使用？", "Using a home screen icon or another browser?")}</h2>
        <p>{t("在那里打开田检，输入这个登记码：", "Open Tianjian there and type this code:")}</p>
        <p class="account-code selectable">{code}</p>
      </section>
    </>
  );
}

const SCREENS = { setup: FirstAdmin, password: ChoosePassword, enrol: Enrol };

export function UseCode({ code }: { code: string }) {
  const check = () => call<Schema["CodeUse"]>("POST", "/api/v1/codes/check", { body: { code }, token: null });
  const { data: use, error, reload } = useLoad(check, [code]);
  const Screen = use && SCREENS[use.purpose];
  return (
    <main class="page narrow">
      {Screen ? (
        <Screen code={code} use={use} />
      ) : error ? (
        <>
          <PageHeader title={t("这个链接无法使用", "This link cannot be used")} />
          <Failure
            error={error}
            retry={(error as { code?: string }).code === "bad_code" ? undefined : reload}
          />
          <LinkButton href="#/">{t("进入田检", "Go to Tianjian")}</LinkButton>
        </>
      ) : (
        <Loading />
      )}
    </main>
  );
}
