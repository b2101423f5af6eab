import { useRef, useState } from "preact/hooks";
import { t } from "../i18n.ts";
import { href, navigate } from "../shell/router.ts";
import { store, type Receipt } from "../store/index.ts";
import { BarTitle, Button, Failure, Loading, Notice, useLoad } from "../ui/index.ts";
import { hubLink, showLink } from "./links.ts";
import { Scanner } from "./Scanner.tsx";

const go = (to: string) => () => navigate(to, { replace: true });

interface Taken extends Receipt {
  conflicts: number;
}

async function take(parcel: Blob): Promise<Taken> {
  const receipt = await (await store.relay()).take(parcel);
  navigator.vibrate?.(80);
  return { ...receipt, conflicts: (await store.openTrial(receipt.trial))!.conflicts.peek().length };
}

function warnings({ conflicts, missing, altered, damagedPhotos, photosLeft }: Taken): string[] {
  const all = [
    conflicts &&
      t(
        `有 ${conflicts} 处读数互相冲突，请回到试验里当场核对。`,
        `Readings in conflict: ${conflicts}. Settle them in the trial while you are here.`,
      ),
    missing &&
      t(
        `对方至少还有 ${missing} 条记录是本机没有的。请出示本机的码给对方扫，再扫对方一次。`,
        `That phone has more entries that this one lacks (${missing} or more). Let it scan your code, then scan it again.`,
      ),
    altered &&
      t(
        `有 ${altered} 条记录与本机的同一条不符，像是被改动过，没有收下。`,
        `Entries that differ from this phone's own copy, and were not taken: ${altered}.`,
      ),
    damagedPhotos &&
      t(
        `有 ${damagedPhotos} 张照片不完整，没有收下，请对方重发文件。`,
        `Photos that were damaged, and not taken: ${damagedPhotos}. Ask for the file again.`,
      ),
    photosLeft &&
      t(
        `对方还有 ${photosLeft} 张照片没有传过来。要由本机带回，请对方点“用文件传”。`,
        `Photos that are on that phone and not on this one: ${photosLeft}. To bring them home, ask for a file.`,
      ),
  ];
  return all.filter((each) => each !== 0) as string[];
}

function Result({ taken, expected }: { taken: Taken; expected?: string }) {
  const { trial, phone, ops, photos, owed, missing, joined } = taken;
  const name = store.nameOf(taken.sender);
  const { heading } = store.trials.value.find(({ id }) => id === trial)!;
  const title = ["setup/model", "setup/product", "site/place"]
    .flatMap((path) => heading.get(path) ?? [])
    .join(" ");
  const answer = owed > 0 || missing > 0;
  return (
    <>
      <Notice tone="good">
        <strong>
          {ops || photos
            ? t(
                `已从 ${name} 收到 ${ops} 条记录${photos ? `、${photos} 张照片` : ""}`,
                `Saved from ${name}. Entries: ${ops}${photos ? `, photos: ${photos}` : ""}`,
              )
            : t(`已收到 ${name} 的码，没有新记录`, `Read from ${name}, with nothing new in it`)}
        </strong>
        <p>{joined ? t(`已加入试验 ${title}`, `You have joined the trial ${title}`) : title}</p>
        {!answer && <p>{t("两部手机的读数现在一样。", "Both phones now have the same readings.")}</p>}
      </Notice>
      {expected && expected !== trial && (
        <Notice tone="warn">
          {t(
            "对方出示的是另一项试验，已另行保存。如果两人其实在做同一项，请从现在起记在同一项里，回去后由负责人合并。",
            "That was another trial, and is kept apart. If you are both on the same test, record in one of them from now on; a lead can merge the two.",
          )}
        </Notice>
      )}
      {warnings(taken).map((words) => (
        <Notice key={words} tone="warn">
          {words}
        </Notice>
      ))}
      {answer && (
        <Button kind="primary" onClick={go(showLink(trial, phone))}>
          {owed
            ? t(`把对方缺的 ${owed} 条出示给对方`, `Show what they lack (${owed})`)
            : t("出示本机的码", "Show my code")}
        </Button>
      )}
      <Button kind={answer ? "plain" : "primary"} onClick={go(href("trial", trial))}>
        {t("打开试验", "Open the trial")}
      </Button>
    </>
  );
}

function OpenFile({ onParcel }: { onParcel: (parcel: Blob) => void }) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button icon="upload" onClick={() => input.current!.click()}>
        {t("打开收到的文件", "Open a file that you were sent")}
      </Button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={({ currentTarget }) => {
          const file = currentTarget.files?.[0];
          if (file) onParcel(file);
          currentTarget.value = "";
        }}
      />
    </>
  );
}

/** `trial` is the one that the tester came from. A parcel of any trial is taken. */
export function Receive({ trial }: { trial?: string }) {
  const [parcel, setParcel] = useState<Blob | null>(null);
  const { data: taken, error } = useLoad(async () => parcel && take(parcel), [parcel]);
  return (
    <main class="page narrow">
      <BarTitle
        title={trial ? t("扫同事的码", "Scan a code") : t("扫码加入", "Join by scanning")}
        back={trial ? hubLink(trial) : "#/join"}
      />
      {!parcel ? (
        <Scanner onParcel={setParcel} />
      ) : taken ? (
        <Result taken={taken} expected={trial} />
      ) : error ? (
        <Failure error={error} retry={() => setParcel(null)} />
      ) : (
        <Loading />
      )}
      {(!parcel || !!error) && <OpenFile onParcel={setParcel} />}
    </main>
  );
}
