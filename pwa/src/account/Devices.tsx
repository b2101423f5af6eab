import { useState } from "preact/hooks";
import { get, remove } from "../http.ts";
import { dateTime, t } from "../i18n.ts";
import { device as thisDevice } from "../offline/device.ts";
import type { Schema } from "../schema.ts";
import { Badge, Button, DangerDialog, Failure, useAction, useLoad } from "../ui/index.ts";

function RevokeDialog({ id, onDone, onClose }: { id: string; onDone: () => void; onClose: () => void }) {
  const { run, busy, error } = useAction();
  const revoke = () => run(() => remove(`/api/v1/devices/${encodeURIComponent(id)}`).then(onDone));
  return (
    <DangerDialog
      title={t(`撤销 ${id}？`, `Revoke ${id}?`)}
      onClose={onClose}
      label={t("撤销", "Revoke")}
      busy={busy}
      onConfirm={revoke}
    >
      <p>
        {t(
          "这台设备将立即无法同步。上面的读数不会被删除，重新登记后照常同步。",
          "It stops syncing at once. The readings on it are not erased, and sync once it is enrolled again.",
        )}
      </p>
      <Failure error={error} />
    </DangerDialog>
  );
}

/** Reloads with `users`, since a change to a person can change their devices. */
export function Devices({ users }: { users: Schema["User"][] }) {
  const { data, error, reload } = useLoad(() => get<Schema["Device"][]>("/api/v1/devices"), [users]);
  const [revoking, setRevoking] = useState<string | null>(null);
  const shown = new Map(users.map((user) => [user.name, user.display_name]));
  return (
    <section class="stack">
      <h2 id="devices">{t("设备", "Devices")}</h2>
      <Failure error={error} retry={reload} />
      {data && (
        <ul class="list" aria-labelledby="devices">
          {data.map(({ id, people, seen_at }) => (
            <li key={id} class="list-row">
              <div class="grow">
                <strong>{id}</strong>{" "}
                {id === thisDevice.value && <Badge tone="info">{t("本机", "This one")}</Badge>}
                <p class="muted small">
                  {people.map((name) => shown.get(name) ?? name).join(t("、", ", "))} ·{" "}
                  {t("最近使用", "last seen")} {dateTime(seen_at)}
                </p>
              </div>
              <Button aria-label={t(`撤销 ${id}`, `Revoke ${id}`)} onClick={() => setRevoking(id)}>
                {t("撤销", "Revoke")}
              </Button>
            </li>
          ))}
        </ul>
      )}
      {revoking && (
        <RevokeDialog
          id={revoking}
          onDone={() => (setRevoking(null), reload())}
          onClose={() => setRevoking(null)}
        />
      )}
    </section>
  );
}
