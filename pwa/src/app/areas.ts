/** The office's screens, which load when they are first opened and need a lead's sitting. */
import type { ComponentType } from "preact";
import type { Text } from "../i18n.ts";

export interface Area {
  segment: string;
  name: Text;
  load: () => Promise<{ default: ComponentType<{ segments: string[] }> }>;
}

export const AREAS: Area[] = [
  { segment: "desk", name: { zh: "审核", en: "Review" }, load: () => import("../desk/Desk.tsx") },
  { segment: "files", name: { zh: "导入导出", en: "Files" }, load: () => import("../files/Files.tsx") },
  { segment: "lab", name: { zh: "实验室与仪器", en: "Lab" }, load: () => import("../lab/Lab.tsx") },
  {
    segment: "people",
    name: { zh: "人员与设备", en: "People" },
    load: () => import("../account/People.tsx"),
  },
  {
    segment: "store",
    name: { zh: "数据与备份", en: "Data and backups" },
    load: () => import("../rescue/Store.tsx"),
  },
];
