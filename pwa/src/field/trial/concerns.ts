/** What in a table should be looked at again while the crew is still in the field. */
import { applies } from "../../layout/cells.ts";
import { breaches } from "../../layout/checks.ts";
import { shortfall } from "../../layout/counts.ts";
import { compare, number } from "../../layout/exact.ts";
import { MODEL, prefill } from "../../layout/prefill.ts";
import type { Row, Sheet, TrialRecord } from "../../layout/record.ts";
import { both } from "../../layout/text.ts";
import type { Check, Field, Lookup, Text } from "../../layout/types.ts";
import { show } from "../../layout/values.ts";
import { ITEMS } from "../trials/Items.tsx";
import { grouped } from "../views/grid.ts";
import { poorFixes, slips, type Slip } from "./slips.ts";
import { TIN } from "./tins.ts";

export interface Concern {
  kind: "conflict" | "unusable" | "repeat" | "condition" | "slip" | "remark" | "mismatch";
  text: Text;
  paths: string[];
  slip?: Slip;
}

type Part = [rows: Row[], fields: Field[]];

function faults([rows, fields]: Part): Concern[] {
  // A derived value shares its operand's fault.
  const found = new Set(rows.flatMap((row) => fields.flatMap((field) => row.faults.get(field.key) ?? [])));
  return [...found].map(({ code, cause, paths }) => ({
    kind: code === "conflict" ? "conflict" : "unusable",
    text: cause,
    paths,
  }));
}

function broken(record: TrialRecord, sheet: Sheet, check: Check): Concern[] {
  if (!applies(check.when, record.known)) return [];
  // Half of the rows say nothing yet about the mean of all.
  if (check.kind === "mean" && Object.values(shortfall(record, sheet)).some((rows) => rows.length)) return [];
  const kind = check.kind === "spread" ? "repeat" : check.kind === "parts" ? "unusable" : "condition";
  const { rule, clause } = check;
  return breaches(record, sheet, check).map(({ paths, found }) => ({
    kind,
    text: both(
      `要求：${rule.zh}（${clause}）；实际：${found.zh}`,
      `Required: ${rule.en} (${clause}). Found: ${found.en}`,
    ),
    paths,
  }));
}

function oddValues([rows, fields]: Part, confirmed: Lookup): Concern[] {
  return fields.flatMap((field) => {
    if (field.kind !== "number" && field.kind !== "position") return [];
    const values = new Map<string, string>();
    for (const row of rows) {
      const value = row.texts.get(field.key);
      if (value) values.set(row.start + field.key, value);
    }
    const sure = [...values].flatMap(([path, value]) => (confirmed.get(path) === value ? [value] : []));
    const odd = field.kind === "number" ? slips(field, values, sure) : poorFixes(values, sure);
    return odd.map((slip) => ({
      kind: "slip",
      text: slip.why,
      paths: [slip.path],
      slip,
    }));
  });
}

function unexplained(record: TrialRecord, { once, scope, table }: Sheet, field: Field): Concern[] {
  const answer = field.kind === "check" && once.texts.get(field.key);
  if (answer !== "na" && answer !== "fail") return [];
  const path = once.start + field.key;
  const photos = `${scope}/photo/${table.id}/${field.key}/`;
  const shown = answer === "na" || [...record.readings.keys()].some((each) => each.startsWith(photos));
  if (shown && record.readings.has(`${path}/note`)) return [];
  const text =
    answer === "na"
      ? both("记为不适用，应写明理由", "Not applicable, which calls for a reason")
      : both("记为不符合，应附说明和照片", "Does not conform, which calls for a note and a photo");
  return [{ kind: "remark", text, paths: [path] }];
}

function unlikeModel(record: TrialRecord, { once }: Sheet, fields: Field[]): Concern[] {
  const model = record.get(MODEL) ?? "";
  const implied = prefill(record.layout.prefills, model);
  return fields.flatMap((field) => {
    const [coded, given] = [implied.get(once.start + field.key), once.texts.get(field.key)];
    if (!coded || !given) return [];
    if (field.kind === "number" ? !compare(number(coded), number(given)) : coded === given) return [];
    const { zh, en } = show(field, coded);
    const text = both(`与型号不符：“${model}”表示 ${zh}`, `The model code "${model}" says ${en}`);
    return [{ kind: "mismatch", text, paths: [once.start + field.key] }];
  });
}

function noItems({ table, once }: Sheet): Concern[] {
  if (table.id !== ITEMS || [...once.texts.values()].includes("yes")) return [];
  return [{ kind: "mismatch", text: both("还没有选检验项目", "No item is chosen yet"), paths: [] }];
}

function sameTins({ table, rows }: Sheet): Concern[] {
  const tinned = table.derived ? rows.filter((row) => row.texts.has(TIN)) : [];
  return grouped(tinned, (row) => row.texts.get(TIN)).flatMap((same) => {
    const tin = same[0]!.texts.get(TIN);
    const text = both(`盒号 ${tin} 用了 ${same.length} 次`, `Tin ${tin} is used ${same.length} times`);
    return same.length > 1 ? [{ kind: "mismatch", text, paths: same.map((row) => row.start + TIN) }] : [];
  });
}

export function concerns(record: TrialRecord, sheet: Sheet, confirmed: Lookup): Concern[] {
  const once = record.shown(sheet.table.once);
  const parts: Part[] = [
    [[sheet.once], once],
    [sheet.rows, record.shown(sheet.table.fields)],
  ];
  return [
    ...parts.flatMap(faults),
    ...parts.flatMap((part) => oddValues(part, confirmed)),
    ...sheet.table.checks.flatMap((check) => broken(record, sheet, check)),
    ...once.flatMap((field) => unexplained(record, sheet, field)),
    ...(sheet.scope === "setup" ? unlikeModel(record, sheet, once) : []),
    ...noItems(sheet),
    ...sameTins(sheet),
  ];
}
