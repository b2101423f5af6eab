import { useState } from "preact/hooks";
import { explain, t } from "../../i18n.ts";
import { navigate } from "../../shell/router.ts";
import { store, type Trial } from "../../store/index.ts";
import {
  Badge,
  BarTitle,
  Button,
  Failure,
  Icon,
  LinkButton,
  Loading,
  Notice,
  TextField,
  useAction,
  useLoad,
} from "../../ui/index.ts";
import { trialLink } from "../links.ts";
import { CODE_DIGITS, decode, digitsOf } from "./code.ts";
import { TrialName } from "./TrialName.tsx";

const open = (trial: Trial) => navigate(trialLink(trial.id), { replace: true });

function ByCode() {
  const [typed, setTyped] = useState("");
  const { run, busy, error } = useAction();
  const coded = decode(
    typed,
    store.layouts.value.map((layout) => layout.id),
  );
  const wrong = !coded && digitsOf(typed).length >= CODE_DIGITS;
  return (
    <form
      class="card stack"
      onSubmit={(event) => {
        event.preventDefault();
        if (coded) void run(() => store.createTrial(coded.standard, [], coded.id).then(open));
      }}
    >
      <TextField
        label={t("试验码（不需要网络）", "Trial code (needs no network)")}
        hint={t(
          `同事的试验首页底部有 ${CODE_DIGITS} 位试验码。`,
          `${CODE_DIGITS} digits, at the foot of your colleague's trial page.`,
        )}
        error={wrong ? t("试验码不对，请逐位核对。", "The code is wrong: check each digit.") : null}
        inputMode="numeric"
        autocomplete="off"
        value={typed}
        onValue={setTyped}
      />
      <Failure error={error} />
      <Button kind="primary" type="submit" busy={busy} disabled={!coded}>
        {t("加入", "Join")}
      </Button>
    </form>
  );
}

function FromServer() {
  const [search, setSearch] = useState("");
  const found = useLoad(() => store.findTrials(search), [search]);
  const { run, busy, error } = useAction();
  return (
    <section class="stack">
      <h2>{t("实验室里进行中的试验", "The lab's open trials")}</h2>
      <TextField
        type="search"
        label={t("按型号、单位、地点或人员查找", "Search by model, maker, place or crew")}
        value={search}
        onValue={setSearch}
      />
      <Failure error={error} />
      {found.error ? (
        <Notice tone="neutral" icon="offline">
          <p>{explain(found.error)}</p>
          <Button onClick={found.reload}>{t("重试", "Try again")}</Button>
        </Notice>
      ) : !found.data ? (
        <Loading />
      ) : !found.data.length ? (
        <p class="muted">{t("没有找到试验。", "No trial was found.")}</p>
      ) : (
        <ul class="list">
          {found.data.map(({ id, standard, heading, crew, joined }) => (
            <li key={id}>
              <button
                type="button"
                class="list-row"
                disabled={busy}
                onClick={() => run(() => store.joinTrial(id).then(open))}
              >
                <span class="grow">
                  <TrialName standard={standard} heading={new Map(Object.entries(heading))} />
                  <span class="muted small">{crew.join(t("、", ", "))}</span>
                </span>
                {joined && <Badge tone="good">{t("已加入", "Joined")}</Badge>}
                <Icon name="next" />
              </button>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}

export function JoinTrial() {
  return (
    <main class="page narrow">
      <BarTitle title={t("加入试验", "Join a trial")} back="#/" />
      <LinkButton kind="primary" href="#/exchange">
        {t("扫码加入（不需要网络）", "Join by scanning (needs no network)")}
      </LinkButton>
      <ByCode />
      <FromServer />
    </main>
  );
}
