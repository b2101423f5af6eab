import { useEffect, useState } from "preact/hooks";
import { say, t } from "../../i18n.ts";
import type { Layout } from "../../layout/types.ts";
import { SelectField, TextField } from "../../ui/index.ts";
import { statusName } from "../badges.tsx";

export type Filter = Record<"state" | "search" | "standard" | "verdict" | "since" | "until", string>;

const VERDICTS = ["pass", "fail", "undetermined"] as const;

interface Props {
  filter: Filter;
  standards: Layout[];
  onChange: (filter: Filter) => void;
}

export function Filters({ filter, standards, onChange }: Props) {
  const [search, setSearch] = useState(filter.search);
  useEffect(() => setSearch(filter.search), [filter.search]);
  useEffect(() => {
    if (search === filter.search) return;
    const timer = setTimeout(() => onChange({ ...filter, search }), 200);
    return () => clearTimeout(timer);
  }, [search, ...Object.values(filter)]);

  const bound = (name: keyof Filter) => ({
    value: filter[name],
    onValue: (value: string) => onChange({ ...filter, [name]: value }),
  });
  const any = ["", t("全部", "All")] as const;
  return (
    <div class="desk-filters" role="search">
      <TextField
        label={t("搜索", "Search")}
        type="search"
        maxLength={200}
        placeholder={t("型号、单位、地点、样机或报告编号", "Model, maker, client, place, serial or report")}
        value={search}
        onValue={setSearch}
      />
      <SelectField
        label={t("标准", "Standard")}
        options={[any, ...standards.map(({ id, title }) => [id, say(title)] as const)]}
        {...bound("standard")}
      />
      <SelectField
        label={t("结论", "Verdict")}
        options={[any, ...VERDICTS.map((verdict) => [verdict, statusName(verdict)] as const)]}
        {...bound("verdict")}
      />
      <TextField label={t("试验日期从", "Tested from")} type="date" max="9999-12-31" {...bound("since")} />
      <TextField label={t("试验日期到", "Tested until")} type="date" max="9999-12-31" {...bound("until")} />
    </div>
  );
}
