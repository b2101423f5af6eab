import type { ComponentChildren } from "preact";
import { useErrorBoundary, useState } from "preact/hooks";
import { Account } from "../account/Account.tsx";
import { SignIn } from "../account/SignIn.tsx";
import { Unlock } from "../account/Unlock.tsx";
import { UseCode } from "../account/UseCode.tsx";
import Field from "../field/Field.tsx";
import { t } from "../i18n.ts";
import { OfflineNotice, StorageNotice, UpdateNotice } from "../offline/Notices.tsx";
import { SelfCheck } from "../offline/SelfCheck.tsx";
import { SignInNotice } from "../offline/SyncStatus.tsx";
import { obstacle, Unfit } from "../offline/Unfit.tsx";
import { route } from "../shell/router.ts";
import { sitting } from "../sitting.ts";
import { store } from "../store/index.ts";
import { Button, Failure, LinkButton, Loading, PageHeader, useLoad } from "../ui/index.ts";
import { type Area, AREAS } from "./areas.ts";
import { Bar } from "./Bar.tsx";

function Broken({ error }: { error: unknown }) {
  return (
    <main class="page narrow">
      <PageHeader title={t("这个页面打不开", "This screen cannot be shown")} />
      <Failure error={error} />
      <p>
        {t(
          "已保存的读数不受影响。请不要清除浏览器数据。",
          "Saved readings are not affected. Do not clear the browser's data.",
        )}
      </p>
      <Button kind="primary" onClick={() => location.reload()}>
        {t("重新载入", "Reload")}
      </Button>
      <LinkButton href="#/device">{t("本机自检", "Self-check")}</LinkButton>
    </main>
  );
}

function Waiting({ error }: { error: unknown }) {
  return error ? <Broken error={error} /> : <main>{<Loading />}</main>;
}

function Recording({ segments }: { segments: string[] }) {
  const opened = useLoad(() => store.ready.then(() => true), []);
  if (!opened.data) return <Waiting error={opened.error} />;
  return (
    <>
      {/* Only above the list of trials: nothing may move under a tester's thumb during entry. */}
      {!segments.length && (
        <aside class="page narrow shell-notices" aria-label={t("提示", "Notices")}>
          <SignInNotice />
          <OfflineNotice />
          <StorageNotice />
          <UpdateNotice />
        </aside>
      )}
      <Field key="field" segments={segments} />
    </>
  );
}

function Office({ area, segments }: { area: Area; segments: string[] }) {
  const { data, error } = useLoad(area.load, [area]);
  return data ? <data.default segments={segments} /> : <Waiting error={error} />;
}

function Screen() {
  const [ignored, setIgnored] = useState(false);
  const { segments } = route.value;
  const [first, ...rest] = segments;
  // The readings can be rescued whoever is signed in, and whatever the browser.
  if (first === "device") return <SelfCheck />;
  const area = AREAS.find(({ segment }) => segment === first);
  const unfit = !ignored && !area && obstacle();
  if (unfit) return <Unfit {...unfit} onIgnore={() => setIgnored(true)} />;
  if (first === "code" && rest[0]) return <UseCode key={rest[0]} code={rest[0]} />;
  const person = store.current.value;
  if (!person || first === "sign-in") return <SignIn />;
  if (first === "account") return <Account person={person} />;
  if (!area) return <Recording segments={segments} />;
  return sitting.value ? <Office area={area} segments={rest} /> : <Unlock person={person} />;
}

/** A screen that throws leaves the bar, and with it sync and the device file, in reach. */
function Boundary({ children }: { children: ComponentChildren }) {
  const [brokenAt, setBrokenAt] = useState(route.peek());
  const [error, forget] = useErrorBoundary((thrown) => {
    setBrokenAt(route.peek());
    window.reportError?.(thrown);
  });
  if (error && brokenAt !== route.value) forget();
  return error ? <Broken error={error} /> : <>{children}</>;
}

export function App() {
  return (
    <>
      <Bar />
      <Boundary>
        <Screen />
      </Boundary>
    </>
  );
}
