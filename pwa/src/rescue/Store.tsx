import { t } from "../i18n.ts";
import { sitting } from "../sitting.ts";
import { PageHeader } from "../ui/index.ts";
import { Backups } from "./Backups.tsx";
import { DeviceFiles } from "./DeviceFiles.tsx";
import "./store.css";

export default function Store() {
  return (
    <main class="page narrow">
      <PageHeader title={t("数据与备份", "Data and backups")} />
      <DeviceFiles />
      {sitting.value?.role === "admin" && <Backups />}
    </main>
  );
}
