/** How many readings are not on the server yet, and why. */
import { dateTime, say, t } from "../i18n.ts";
import { href } from "../shell/router.ts";
import { place, type Rejected, store } from "../store/index.ts";
import { Button, Icon, LinkButton, Notice, useAction } from "../ui/index.ts";

const REJECTED_SHOWN = 50;

export function unsyncedCount(): number {
  const { unsynced, rejected } = store.status.value;
  return unsynced + rejected.length;
}

export function unsyncedWords(): string {
  const [readings, photos] = [unsyncedCount(), store.status.value.unsyncedPhotos];
  if (place.value === "both")
    return t("可能还有读数不在服务器上", "Some readings may not be on the server yet");
  if (!readings && !photos) return t("本机的读数都已在服务器上", "Every reading is on the server");
  const en = (count: number, noun: string) => `${count} ${noun}${count === 1 ? "" : "s"}`;
  return t(
    `${readings} 条读数${photos ? `、${photos} 张照片` : ""}还不在服务器上`,
    `${en(readings, "reading")}${photos ? ` and ${en(photos, "photo")}` : ""} not on the server yet`,
  );
}

export function lastSync(): string {
  const moment = store.status.value.lastSync;
  return moment
    ? t(`上次同步：${dateTime(moment)}`, `Last sync: ${dateTime(moment)}`)
    : t("还没有同步过", "Never synced");
}

/** Those whose readings wait for them to sign in, and the current person if their sign-in has lapsed. */
export function awaited(): string[] {
  const person = store.current.value;
  return [...new Set([...(person?.expired ? [person.name] : []), ...store.status.value.waitingFor])];
}

export function SignInNotice() {
  const names = awaited().map(store.nameOf);
  if (!names.length) return null;
  return (
    <Notice tone="warn">
      <p>
        {t(
          `${names.join("、")}需要重新登录才能同步。读数都还在本机，可以继续记录。`,
          `${names.join(", ")} must sign in again to sync. The readings are safe on this device, and recording can go on.`,
        )}
      </p>
      <LinkButton href="#/sign-in">{t("重新登录", "Sign in again")}</LinkButton>
    </Notice>
  );
}

function Rejections({ rejected }: { rejected: readonly Rejected[] }) {
  const more = rejected.length - REJECTED_SHOWN;
  return (
    <>
      <Notice tone="bad">
        {t(
          `服务器拒收了 ${rejected.length} 条读数。它们仍保存在本机，请重新录入。`,
          `Readings that the server refused: ${rejected.length}. They are kept on this device; enter them again.`,
        )}
      </Notice>
      <ul class="list">
        {rejected.slice(0, REJECTED_SHOWN).map(({ trial, op, text }) => (
          <li key={`${trial} ${op.id}`}>
            <a class="list-row" href={href("trial", trial)}>
              <span class="grow">
                <code class="bar-clipped">
                  {op.path} = {op.value ?? t("（清除）", "(cleared)")}
                </code>
                <strong>{say(text)}</strong>
                <span class="bar-clipped muted small">
                  {store.nameOf(op.author)} · {dateTime(op.at)}
                </span>
              </span>
              <Icon name="next" />
            </a>
          </li>
        ))}
        {more > 0 && <li class="list-row muted">{t(`另有 ${more} 条`, `and ${more} more`)}</li>}
      </ul>
    </>
  );
}

export function SyncTrouble() {
  const { error, progress, rejected } = store.status.value;
  return (
    <>
      {progress && (
        <label class="sync-progress">
          {t("正在同步", "Syncing")} {progress.done} / {progress.total}
          <progress value={progress.done} max={progress.total} />
        </label>
      )}
      {error && error.code !== "expired" && (
        <Notice
          tone={error.code === "offline" ? "neutral" : "bad"}
          icon={error.code === "offline" ? "offline" : undefined}
        >
          {say(error.text)}
        </Notice>
      )}
      <SignInNotice />
      {rejected.length > 0 && <Rejections rejected={rejected} />}
    </>
  );
}

export function SyncNow() {
  const { run, busy } = useAction();
  if (!store.current.value) return null;
  return (
    <Button kind="primary" icon="sync" busy={busy} onClick={() => run(() => store.syncNow())}>
      {t("立即同步", "Sync now")}
    </Button>
  );
}
