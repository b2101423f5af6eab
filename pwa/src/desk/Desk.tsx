import { t } from "../i18n.ts";
import { PageHeader } from "../ui/index.ts";

export default function Desk(_props: { segments: string[] }) {
  return (
    <main class="page">
      <PageHeader title={t("审核台", "Desk")} />
    </main>
  );
}
