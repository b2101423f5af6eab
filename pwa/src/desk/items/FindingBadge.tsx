import { t } from "../../i18n.ts";
import type { Schema } from "../../schema.ts";
import { Badge } from "../../ui/index.ts";
import { StatusBadge } from "../badges.tsx";
import { hasFindings, useDossier, type Item } from "../trial/dossier.ts";

/** An item's or a requirement's status, saying no more than the report will. */
export function FindingBadge({ of }: { of: Item | Schema["Finding"] }) {
  const { page } = useDossier();
  const { basis, issuable, metrics } = page.evaluation;
  const findings = "trace" in of ? of.trace : [of];
  const open = findings.filter(({ status }) => status === "undetermined");
  const measured = ({ metric }: Schema["Finding"]) => !!metrics[metric ?? ""]?.value;
  if (
    of.status !== "not_applicable" &&
    !hasFindings(page) &&
    open.every((each) => issuable && measured(each))
  )
    return (
      <Badge tone="info" icon="check">
        {t("已测", "Measured")}
      </Badge>
    );
  const status = hasFindings(page) || !open.length ? of.status : "undetermined";
  if (status === "undetermined" && issuable && (basis === "tested" || basis === "results"))
    return <Badge tone="neutral">{t("未检完", "Not tested")}</Badge>;
  return <StatusBadge status={status} />;
}
