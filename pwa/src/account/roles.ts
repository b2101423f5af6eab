import { t } from "../i18n.ts";
import type { Person } from "../store/index.ts";

export type Role = Person["role"];

export const ROLES: Role[] = ["tester", "lead", "admin"];

export function roleName(role: Role): string {
  return { tester: t("试验员", "Tester"), lead: t("负责人", "Lead"), admin: t("管理员", "Admin") }[role];
}
