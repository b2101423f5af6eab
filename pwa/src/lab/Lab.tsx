/** The lab's own pages: instruments, profile, assumptions and the record of changes to them. */
import { t } from "../i18n.ts";
import { PageHeader } from "../ui/index.ts";
import { Assumptions } from "./Assumptions.tsx";
import { Changes } from "./Changes.tsx";
import { Instruments } from "./Instruments.tsx";
import "./lab.css";
import { Profile } from "./Profile.tsx";

export default function Lab({ segments }: { segments: string[] }) {
  const pages = [
    { id: "profile", title: t("机构信息", "Profile"), Page: Profile },
    { id: "instruments", title: t("仪器台账", "Instruments"), Page: Instruments },
    { id: "assumptions", title: t("标准假定", "Assumptions"), Page: Assumptions },
    { id: "changes", title: t("变更记录", "Changes"), Page: Changes },
  ];
  const shown = pages.find(({ id }) => id === segments[0]) ?? pages[0]!;
  return (
    <main class="page lab">
      <PageHeader title={t("实验室与仪器", "Lab")} />
      <nav class="lab-tabs" aria-label={t("实验室的页面", "The lab's pages")}>
        {pages.map(({ id, title }) => (
          <a key={id} href={`#/lab/${id}`} aria-current={id === shown.id ? "page" : undefined}>
            {title}
          </a>
        ))}
      </nav>
      <shown.Page />
    </main>
  );
}
