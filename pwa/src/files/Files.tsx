/** Spreadsheets in and out. `#/files/import/<trial>` imports into one trial. */
import { t } from "../i18n.ts";
import { PageHeader } from "../ui/index.ts";
import { Blanks } from "./Blanks.tsx";
import { Exports } from "./Exports.tsx";
import "./files.css";
import { Import } from "./Import.tsx";

export default function Files({ segments }: { segments: string[] }) {
  const trial = segments[0] === "import" ? segments[1] : undefined;
  if (trial)
    return (
      <main class="page">
        <PageHeader title={t("从表格导入", "Import from a sheet")} back={`/desk/trial/${trial}`} />
        <Import key={trial} into={trial} />
      </main>
    );
  return (
    <main class="page">
      <PageHeader title={t("导入导出", "Files")} />
      <Import />
      <div class="files-columns">
        <Blanks />
        <Exports />
      </div>
    </main>
  );
}
