/** The trial's documents, its testers and merging, each behind a button in the page's header. */
import { useState } from "preact/hooks";
import { post } from "../../http.ts";
import { language, t } from "../../i18n.ts";
import { href } from "../../shell/router.ts";
import { Button, Dialog, Failure, LinkButton, SelectField } from "../../ui/index.ts";
import { isIssued } from "../badges.tsx";
import { Download } from "../parts.tsx";
import { useStep } from "./Ask.tsx";
import { askToCorrect } from "./ClericalDialog.tsx";
import { useDossier } from "./dossier.ts";
import { MergeDialog } from "./MergeDialog.tsx";

function Documents({ onClose }: { onClose: () => void }) {
  const { page, url } = useDossier();
  const draft = isIssued(page.state) ? "" : t("（草稿）", " (draft)");
  const files = [
    ["report.pdf", t("检验报告 PDF", "Test report, PDF") + draft],
    ["record.pdf", t("原始记录 PDF", "Raw record, PDF") + draft],
    ["report.docx", t("检验报告：可编辑副本（Word）", "Test report, editable copy (Word)")],
    ["record.docx", t("原始记录：可编辑副本（Word）", "Raw record, editable copy (Word)")],
    ["record.xlsx", t("记录表 XLSX", "Record workbook")],
    ["results.xlsx", t("结果表 XLSX", "Results workbook")],
    ["readings.csv", t("数据 CSV", "Readings, CSV")],
    ["trial.json", t("试验文件 JSON", "Trial file, JSON")],
  ];
  return (
    <Dialog title={t("文档与表格", "Documents and sheets")} onClose={onClose}>
      <div class="desk-documents">
        {files.map(([file, name]) => (
          <Download key={file} url={`${url}/${file}?lang=${language.value}`}>
            {name}
          </Download>
        ))}
        <LinkButton icon="upload" href={href("files", "import", page.id)}>
          {t("从表格导入", "Import from a sheet")}
        </LinkButton>
      </div>
    </Dialog>
  );
}

function Testers({ onClose }: { onClose: () => void }) {
  const { page, url, open, nameOf } = useDossier();
  const [name, setName] = useState("");
  const { submit, busy, error } = useStep(
    () => post(`${url}/members`, { name }),
    () => setName(""),
  );
  const label = (login: string) => (nameOf(login) === login ? login : `${nameOf(login)} (${login})`);
  return (
    <Dialog
      title={t("试验人员", "Testers")}
      onClose={onClose}
      onSubmit={submit}
      actions={
        open && (
          <Button kind="primary" type="submit" busy={busy} disabled={!name}>
            {t("指派", "Assign")}
          </Button>
        )
      }
    >
      <ul class="list">
        {page.members.map((member) => (
          <li key={member} class="list-row">
            {label(member)}
          </li>
        ))}
        {!page.members.length && <li class="list-row muted">{t("还没有人", "Nobody yet")}</li>}
      </ul>
      {open && (
        <SelectField
          label={t("加派人员", "Add a tester")}
          hint={t(
            "对方的手机下次同步时就会带上本试验。",
            "Their phone carries the trial from its next sync.",
          )}
          options={[["", "—"], ...page.assignable.map((login) => [login, label(login)] as const)]}
          value={name}
          onValue={setName}
        />
      )}
      <Failure error={error} />
    </Dialog>
  );
}

export function Tools() {
  const dossier = useDossier();
  const { open } = dossier;
  const [shown, setShown] = useState<"documents" | "testers" | "merge">();
  const close = () => setShown(undefined);
  return (
    <>
      {open && (
        <Button icon="edit" onClick={() => askToCorrect(dossier)}>
          {t("委托信息", "Commission")}
        </Button>
      )}
      <Button icon="person" onClick={() => setShown("testers")}>
        {t("人员", "Testers")}
      </Button>
      {open && (
        <Button icon="add" onClick={() => setShown("merge")}>
          {t("合并", "Merge")}
        </Button>
      )}
      <Button icon="download" onClick={() => setShown("documents")}>
        {t("文档", "Documents")}
      </Button>
      {shown === "documents" && <Documents onClose={close} />}
      {shown === "testers" && <Testers onClose={close} />}
      {shown === "merge" && <MergeDialog onClose={close} />}
    </>
  );
}
