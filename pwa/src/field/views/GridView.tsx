import { RatioCell, useRatios } from "../../findings/index.ts";
import { say } from "../../i18n.ts";
import type { Entry } from "../entry/entry.ts";
import { CellButton } from "./CellButton.tsx";
import { grid, grouped, withUnit } from "./grid.ts";

export function GridView({ entry }: { entry: Entry }) {
  const { corner, columns, rows } = grid(entry.table, entry.cursor.walk.value.lines);
  const ratios = useRatios(entry.table, entry.scope);
  return (
    <div class="grid">
      <table>
        <thead>
          <tr>
            {[corner, ...columns, ...ratios.map(({ name, unit }) => withUnit({ label: name, unit }))].map(
              (heading, at) => (
                <th key={at} scope="col">
                  {say(heading)}
                </th>
              ),
            )}
          </tr>
        </thead>
        {grouped(rows, (row) => row.group?.zh).map((group) => (
          <tbody key={group[0]!.group?.zh ?? ""}>
            {group[0]!.group && (
              <tr>
                <th class="grid-group" scope="rowgroup" colSpan={1 + columns.length + ratios.length}>
                  <span>{say(group[0]!.group)}</span>
                </th>
              </tr>
            )}
            {group.map(({ key, name, cells }) => (
              <tr key={key}>
                <th scope="row">{say(name)}</th>
                {cells.map((cell, at) => (
                  <td key={at}>
                    {cell && (
                      <CellButton
                        key={cell.path}
                        entry={entry}
                        paths={cell.path}
                        look="grid"
                        name={`${say(name)} ${say(columns[at]!)}`}
                      />
                    )}
                  </td>
                ))}
                {ratios.map((ratio) => (
                  <RatioCell key={ratio.name.en} ratio={ratio} cell={cells.find(Boolean)} />
                ))}
              </tr>
            ))}
          </tbody>
        ))}
      </table>
    </div>
  );
}
