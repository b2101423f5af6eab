import "./account/account.css";
import "./offline/self-check.css";
import { computed, effect } from "@preact/signals";
import { render } from "preact";
import { refreshPerson } from "./account/session.ts";
import { App } from "./app/App.tsx";
import { keepEngine } from "./engine/keeping.ts";
import { t } from "./i18n.ts";
import { keepOffline, offline } from "./offline/installation.ts";
import { watchStorage } from "./offline/lasting.ts";
import { askToPersist } from "./offline/platform.ts";
import { route } from "./shell/router.ts";
import { store } from "./store/index.ts";
import { measureScreen } from "./ui/screen.ts";

// Asked for now, the trial comes with the database's first transaction.
const [screen, trial] = route.peek().segments;
if (screen === "trial" && trial) store.openTrial(trial).catch(() => undefined);

effect(() => void (document.documentElement.lang = t("zh-CN", "en")));

computed(() => store.current.value?.token).subscribe((token) => {
  if (!token) return;
  void askToPersist();
  void refreshPerson();
});

watchStorage();
keepEngine(computed(() => offline.value === "ready"));
measureScreen();
const root = document.getElementById("app")!;
root.textContent = "";
render(<App />, root);

// By then SQLite is in the browser's cache, and the service worker does not download it a second time.
void Promise.allSettled([store.ready]).then(() =>
  (globalThis.requestIdleCallback ?? setTimeout)(keepOffline),
);
