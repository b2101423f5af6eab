import "./exchange.css";
import { dateTime, t } from "../i18n.ts";
import { href, route } from "../shell/router.ts";
import { store, type Peer } from "../store/index.ts";
import { BarTitle, Failure, Icon, LinkButton, Loading, useLoad } from "../ui/index.ts";
import { scanLink, showLink, type Place } from "./links.ts";
import { Receive } from "./Receive.tsx";
import { Show } from "./Show.tsx";

function Choice({ to, title, about }: { to: string; title: string; about: string }) {
  return (
    <li>
      <a class="list-row" href={to}>
        <span class="grow exchange-lines">
          <strong>{title}</strong>
          <span class="muted small">{about}</span>
        </span>
        <Icon name="next" />
      </a>
    </li>
  );
}

function Hub({ trial, peers }: { trial: string; peers: Peer[] }) {
  return (
    <main class="page narrow">
      <BarTitle title={t("与同事互传读数", "Exchange with a colleague")} back={href("trial", trial)} />
      <p>
        {t(
          "不需要网络：一人出示，另一人扫码，再反过来一次。之后任何一部手机都能把两人的读数带回去。",
          "It needs no network. One shows a code and the other scans it, then the other way round. Either phone can then bring home both people's readings.",
        )}
      </p>
      <LinkButton kind="primary" icon="camera" href={scanLink(trial)}>
        {t("扫同事的码，或打开文件", "Scan a code, or open a file")}
      </LinkButton>
      <h2>{t("出示我的码", "Show my code")}</h2>
      <ul class="list">
        {peers.map(({ phone, sender, at }) => (
          <Choice
            key={phone}
            to={showLink(trial, phone)}
            title={t(`给 ${store.nameOf(sender)}`, `To ${store.nameOf(sender)}`)}
            about={t(`只含对方 ${dateTime(at)} 时还没有的`, `Only what that phone lacked at ${dateTime(at)}`)}
          />
        ))}
        <Choice
          to={showLink(trial, "anybody")}
          title={peers.length ? t("给其他同事", "To somebody else") : t("给同事", "To a colleague")}
          about={t("全部读数；对方扫码即加入本试验", "Every reading; scanning it joins the trial")}
        />
        <Choice
          to={showLink(trial, "nobody")}
          title={t("已有清单", "The list of what I have")}
          about={t(
            "读数很多时先给对方扫，之后只传缺的",
            "For a large trial: they then send only what this phone lacks",
          )}
        />
      </ul>
    </main>
  );
}

function Sending({ trial, step }: { trial: string; step?: string }) {
  const { data: peers, error, reload } = useLoad(async () => (await store.relay()).peers(trial), [trial]);
  if (!peers)
    return <main class="page narrow">{error ? <Failure error={error} retry={reload} /> : <Loading />}</main>;
  if (step !== "show") return <Hub trial={trial} peers={peers} />;
  const to = route.value.query.get("to");
  return (
    <Show trial={trial} to={peers.find(({ phone }) => phone === to) ?? (to === "nobody" ? to : "anybody")} />
  );
}

export function Screens({ trial, step }: Place) {
  const carried = store.trials.value.some(({ id }) => id === trial) ? trial : undefined;
  return carried && step !== "scan" ? <Sending trial={carried} step={step} /> : <Receive trial={carried} />;
}
