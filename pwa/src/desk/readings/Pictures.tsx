import { useState } from "preact/hooks";
import { get, link } from "../../http.ts";
import { language, say, t } from "../../i18n.ts";
import { evidence, scopeName } from "../../layout/cells.ts";
import type { Schema } from "../../schema.ts";
import { Button, Dialog, Failure, Icon, Loading, useLoad } from "../../ui/index.ts";
import { Panel } from "../parts.tsx";
import { placeName, useDossier, type Item } from "../trial/dossier.ts";

export function Photo({ path, digest }: { path: string; digest: string }) {
  const { page, layout, url } = useDossier();
  const [large, setLarge] = useState(false);
  const [broken, setBroken] = useState<string>();
  const missing = page.missing_photos.includes(path) && page.readings[path] === digest;
  const address = `${url}/photos/${encodeURIComponent(digest)}`;
  const { data: source, error } = useLoad(
    async () => (missing ? undefined : link(address)),
    [address, missing],
  );
  const name = placeName(layout, path);
  return (
    <figure class="desk-photo">
      {missing || error || (source && broken === source) ? (
        <p class="tone-warn">
          <Icon name="camera" />{" "}
          {missing
            ? t("照片还没有传到服务器", "The photo has not reached the server")
            : t("照片无法载入", "The photo cannot be loaded")}
        </p>
      ) : (
        <button type="button" aria-label={name} onClick={() => setLarge(true)}>
          {source && <img src={source} alt="" onError={() => setBroken(source)} />}
        </button>
      )}
      <figcaption class="muted small">{name}</figcaption>
      {large && (
        <Dialog
          wide
          title={name}
          onClose={() => setLarge(false)}
          actions={<Button onClick={() => setLarge(false)}>{t("返回", "Back")}</Button>}
        >
          <img class="desk-photo-large" src={source} alt={name} tabIndex={0} />
        </Dialog>
      )}
    </figure>
  );
}

/** All of the trial's plots, or those that illustrate one item. */
export function Plots({ item }: { item?: Item }) {
  const { page, url } = useDossier();
  const address = `${url}/plots?lang=${language.value}`;
  const { data, error, reload } = useLoad(
    (signal) => get<Schema["DrawnPlot"][]>(address, signal),
    [address, page.version],
  );
  if (error) return <Failure error={error} retry={reload} />;
  const shown = data?.filter(
    ({ items, machine }) => !item || (items.includes(item.id) && machine === (item.machine ?? machine)),
  );
  if (!shown?.length) {
    if (item) return null;
    return shown ? (
      <p class="desk-empty">{t("还没有可以作图的数据。", "There is nothing to plot yet.")}</p>
    ) : (
      <Loading />
    );
  }
  return (
    <div class="desk-plots">
      {shown.map(({ id, machine, title, svg }) => (
        <figure key={`${machine}/${id}`}>
          <figcaption>
            {say(scopeName(machine))} · {say(title)}
          </figcaption>
          <img
            src={`data:image/svg+xml,${encodeURIComponent(svg)}`}
            width={480}
            height={270}
            alt={t(`图：${title.zh}`, `Plot: ${title.en}`)}
          />
        </figure>
      ))}
    </div>
  );
}

export function Pictures() {
  const { layout, readings } = useDossier();
  const photos = [...readings].filter(
    ([path]) => path.includes("/photo/") && evidence(layout, path)?.kind === "photo",
  );
  return (
    <>
      <Panel title={t("图表", "Plots")}>
        <div class="desk-sheet">
          <Plots />
        </div>
      </Panel>
      <Panel title={t("照片", "Photos")}>
        {photos.length ? (
          <div class="desk-sheet desk-photos">
            {photos.map(([path, digest]) => (
              <Photo key={path} path={path} digest={digest} />
            ))}
          </div>
        ) : (
          <p class="desk-empty">{t("没有照片。", "There are no photos.")}</p>
        )}
      </Panel>
    </>
  );
}
