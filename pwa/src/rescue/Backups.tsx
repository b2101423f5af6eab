/** How old the last backup is, for the admin. */
import { get, post } from "../http.ts";
import { byteSize, dateTime, t } from "../i18n.ts";
import type { Schema } from "../schema.ts";
import { Button, Failure, Loading, Notice, useAction, useLoad } from "../ui/index.ts";
import { SecondFolder } from "./SecondFolder.tsx";
import { lastBackup, uncopied } from "./words.ts";

type Status = Schema["StoreStatus"];

/** Below this, or below twice the store, a backup and the next season's photos may not both fit. */
const COMFORTABLE_BYTES = 1e9;

export function Backups() {
  const { data, error, reload } = useLoad((signal) => get<Status>("/api/v1/store", signal), []);
  const backUp = useAction();
  return (
    <>
      {data?.standard_failures.map(({ zh, en }) => (
        <Notice key={en} tone="bad">
          <p class="store-file">{t(zh, en)}</p>
          <p>
            {t(
              "它的试验仍在数据库里，修复并重启田检之后才能判定。",
              "Its trials are kept, and can be judged once it is mended and Tianjian is restarted.",
            )}
          </p>
        </Notice>
      ))}
      <section class="card stack" aria-labelledby="store-backups">
        <h2 id="store-backups">{t("备份", "Backups")}</h2>
        <Failure error={error} retry={reload} />
        {!data && !error && <Loading />}
        {data?.database === "postgresql" && (
          <Notice tone="info">
            {t(
              "数据保存在 PostgreSQL 中，田检不为它做备份。请用 pg_dump 定期备份。",
              "The store is in PostgreSQL, which Tianjian does not back up. Run pg_dump regularly.",
            )}
          </Notice>
        )}
        {data?.database === "sqlite" && (
          <>
            <Age status={data} />
            <Files status={data} />
            <Failure error={backUp.error} />
            <Button
              busy={backUp.busy}
              onClick={() => backUp.run(() => post("/api/v1/store/backups").finally(reload))}
            >
              {t("立即备份", "Back up now")}
            </Button>
          </>
        )}
        {!!data?.reports_uncopied && <Notice tone="bad">{uncopied(data.reports_uncopied)}</Notice>}
      </section>
      {data && <SecondFolder status={data} reload={reload} />}
      {data?.authority_advice && (
        <section class="card stack" aria-labelledby="store-authority">
          <h2 id="store-authority">{t("请更换证书", "Renew the certificate")}</h2>
          <Notice tone="warn">
            <p class="store-file store-lines">{t(data.authority_advice.zh, data.authority_advice.en)}</p>
          </Notice>
        </section>
      )}
    </>
  );
}

function Age({
  status: { backup_age_s: age, backup_overdue: overdue, keep_backups: keep },
}: {
  status: Status;
}) {
  return (
    <Notice tone={overdue ? "bad" : keep ? "good" : "warn"}>
      <strong>{lastBackup(age)}</strong>
      <p>
        {overdue
          ? t(
              "每日备份没有按时完成。请点“立即备份”查看原因。",
              "The daily backup is overdue. Back up now to see why.",
            )
          : keep
            ? t(
                `每天自动备份，保留最近 ${keep} 天的。`,
                `One is made each day, and the last ${keep} are kept.`,
              )
            : t("每日自动备份已关闭。", "Daily backups are turned off.")}
      </p>
    </Notice>
  );
}

function Files({ status }: { status: Status }) {
  const [size, free] = [status.size_bytes ?? 0, status.free_bytes ?? 0];
  return (
    <>
      {free < Math.max(COMFORTABLE_BYTES, 2 * size) && (
        <Notice tone="warn">{t("服务器的磁盘快满了。", "The server's disk is nearly full.")}</Notice>
      )}
      <dl class="store-facts">
        <dt>{t("数据大小", "Store")}</dt>
        <dd>{byteSize(size)}</dd>
        <dt>{t("磁盘剩余", "Free space")}</dt>
        <dd>{byteSize(free)}</dd>
        <dt>{t("备份目录", "Folder")}</dt>
        <dd>{status.backup_folder}</dd>
      </dl>
      {status.backups.length > 0 && (
        <details class="store-older">
          <summary>
            {t(`现有 ${status.backups.length} 份备份`, `Backups kept: ${status.backups.length}`)}
          </summary>
          <ul class="list">
            {status.backups.map(({ name, at, size_bytes: bytes }) => (
              <li key={name} class="list-row">
                <div class="grow">
                  {dateTime(at)}
                  <p class="muted small store-file">{name}</p>
                </div>
                {byteSize(bytes)}
              </li>
            ))}
          </ul>
        </details>
      )}
    </>
  );
}
