/** The lab's own pages: its settings, its instruments, and the record of changes to them. */
import { t } from "../i18n.ts";
import { PageHeader } from "../ui/index.ts";
import { Assumptions } from "./Assumptions.tsx";
import { Changes } from "./Changes.tsx";
import { Instruments } from "./Instruments.tsx";
import "./lab.css";
import { Numbers } from "./Numbers.tsx";
import { Profile } from "./Profile.tsx";
import { Signing } from "./Signing.tsx";
import { Uncertainties } from "./Uncertainties.tsx";

export default function Lab({ segments }: { segments: string[] }) {
  const pages = [
    { id: "profile", title: t("机构信息", "Profile"), Page: Profile },
    { id: "instruments", title: t("仪器台账", "Instruments"), Page: Instruments },
    { id: "numbers", title: t("报告编号", "Numbers"), Page: Numbers },
    { id: "signing", title: t("签批与盖章", "Signing"), Page: Signing },
    { id: "assumptions", title: t("方法确认", "Methods"), Page: Assumptions },
    { id: "uncertainty", title: t("不确定度", "Uncertainty"), Page: Uncertainties },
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
