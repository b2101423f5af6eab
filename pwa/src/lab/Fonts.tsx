import { post, remove } from "../http.ts";
import { byteSize, t } from "../i18n.ts";
import { Button, Failure, Loading, useAction } from "../ui/index.ts";
import { FileField } from "./FileField.tsx";
import type { Form } from "./Settings.tsx";

const ADDRESS = "/api/v1/lab/fonts";

/** The fonts that the lab has added. A change takes effect at once. */
export function Fonts({ lab, setLab }: Form) {
  const action = useAction();
  return (
    <section class="card stack">
      <h2>{t("字体", "Fonts")}</h2>
      <FileField
        label={t("添加字体", "Add a font")}
        hint={t(
          "常用汉字和维吾尔文的字体是自带的，其余的字到服务器电脑的字体里找。审核页提示有字印不出（如生僻字、藏文）时，在这里添加含有该字、且允许嵌入的 .ttf、.otf 或 .ttc 文件。",
          "Common Chinese and the Arabic script come with Tianjian; other characters come from the server's own fonts. If a trial's page says that one cannot be printed, add a .ttf, .otf or .ttc file that has it and may be embedded.",
        )}
        accept=".ttf,.otf,.ttc,.otc"
        onFile={(file) => action.run(async () => setLab(await post(ADDRESS, file)))}
      />
      {action.busy && <Loading />}
      {lab.fonts.map(({ sha256, name, size_bytes }) => (
        <div key={sha256} class="row">
          <span class="grow">
            {name} <span class="muted small">{byteSize(size_bytes)}</span>
          </span>
          <Button onClick={() => action.run(async () => setLab(await remove(`${ADDRESS}/${sha256}`)))}>
            {t("移除", "Remove")}
          </Button>
        </div>
      ))}
      <Failure error={action.error} />
    </section>
  );
}
