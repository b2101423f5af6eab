import { useState } from "preact/hooks";
import { call } from "../http.ts";
import { t } from "../i18n.ts";
import { OfflineNotice } from "../offline/Notices.tsx";
import { SaveFile } from "../offline/SaveFile.tsx";
import { unsyncedCount, unsyncedWords } from "../offline/SyncStatus.tsx";
import type { Schema } from "../schema.ts";
import { goBack, href, navigate, route } from "../shell/router.ts";
import { store } from "../store/index.ts";
import { LanguageSwitch, Notice, PageHeader, TextField, useLoad } from "../ui/index.ts";
import { Colleagues } from "./Colleagues.tsx";
import { FormCard, LoginName, Password } from "./forms.tsx";
import { enter } from "./session.ts";

function ByPassword() {
  const person = store.current.value;
  const [name, setName] = useState(person?.expired ? person.name : "");
  const [password, setPassword] = useState("");
  async function submit() {
    const { path } = route.peek();
    const { sitting } = await enter("/api/v1/sign-in", { name, password });
    // On any other address this screen stood in for what was asked for, which now appears.
    if (path === "/sign-in") goBack("/");
    else if (path === "/" && sitting && matchMedia("(min-width: 960px)").matches) navigate("/desk");
  }
  return (
    <FormCard submit={t("登录", "Sign in")} onSubmit={submit}>
      <LoginName value={name} onValue={setName} />
      <Password value={password} onValue={setPassword} />
    </FormCard>
  );
}

function ByCode() {
  const [code, setCode] = useState("");
  async function submit() {
    const typed = code.slice(code.lastIndexOf("/") + 1); // The whole link may have been pasted.
    // Longer codes set a password, which has a screen of its own.
    if (typed.replace(/[^\p{L}\p{N}]/gu, "").length > 12) return navigate(href("code", typed));
    await enter("/api/v1/codes/enrol", { code: typed });
    if (route.peek().path === "/sign-in") goBack("/");
  }
  return (
    <FormCard submit={t("登记本机", "Enrol this device")} primary={false} onSubmit={submit}>
      <TextField
        label={t("或输入登记码", "Or type an enrolment code")}
        hint={t("向负责人索取，8 位，不分大小写", "From your lead: 8 characters, in any case")}
        autocomplete="one-time-code"
        autocapitalize="characters"
        spellcheck={false}
        required
        value={code}
        onValue={setCode}
      />
    </FormCard>
  );
}

function ServerNotice() {
  const { data } = useLoad(() => call<Schema["Door"]>("GET", "/api/v1/sign-in", { token: null }), []);
  if (data?.demo) {
    return (
      <Notice tone="info">
        {t(
          "这是演示，数据都是合成的。账号和密码见启动服务器的终端。",
          "This is a demo with synthetic data. The server's terminal shows the accounts and their password.",
        )}
      </Notice>
    );
  }
  if (!data?.needs_admin) return null;
  return (
    <Notice tone="info">
      {t(
        "还没有管理员。请打开服务器终端上的一次性链接来创建；重启服务器会给出新的链接。",
        "There is no admin yet. Open the one-time link in the server's terminal to create one. Restarting the server prints a new link.",
      )}
    </Notice>
  );
}

export function SignIn() {
  const person = store.current.value;
  const authors = store.status.value.waitingFor.map(store.nameOf);
  return (
    <main class="page narrow">
      <PageHeader
        title={t("登录田检", "Sign in to Tianjian")}
        subtitle={t("登录一次，即可离线记录。", "Sign in once, then record with no signal.")}
        back={person ? "/" : undefined}
      >
        <LanguageSwitch class="button button-quiet" />
      </PageHeader>
      <ServerNotice />
      {!person && unsyncedCount() > 0 && (
        <Notice tone="warn">
          <p>
            {unsyncedWords()}
            {authors.length > 0 &&
              t(
                `。${authors.join("、")}重新登录后会自动同步。`,
                `. Waiting for ${authors.join(", ")} to sign in again.`,
              )}
          </p>
          <SaveFile />
        </Notice>
      )}
      {!person && store.people.value.length > 0 && (
        <ul class="list" aria-label={t("仍在本机登录的同事", "Colleagues still signed in here")}>
          <Colleagues onSwitched={() => goBack("/")} />
        </ul>
      )}
      <ByPassword />
      <ByCode />
      <OfflineNotice />
    </main>
  );
}
