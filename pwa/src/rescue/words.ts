/** What is said of either backup folder. */
import { t } from "../i18n.ts";

function ago(seconds: number): string {
  const hours = Math.floor(seconds / 3600);
  const days = Math.floor(hours / 24);
  if (hours < 1) return t("不到 1 小时前", "under an hour ago");
  return days < 2 ? t(`${hours} 小时前`, `${hours} h ago`) : t(`${days} 天前`, `${days} days ago`);
}

export function lastBackup(age: number | null): string {
  return age === null
    ? t("还没有备份", "No backup yet")
    : t(`上次备份：${ago(age)}`, `Last backup: ${ago(age)}`);
}

export function uncopied(count: number): string {
  return t(
    `有 ${count} 份已签发的报告还没有复制到这个目录。`,
    `Issued reports not yet copied to this folder: ${count}.`,
  );
}
