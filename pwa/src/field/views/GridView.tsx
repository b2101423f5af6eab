import { say } from "../../i18n.ts";
import type { Entry } from "../entry/entry.ts";
import { CellButton } from "./CellButton.tsx";
import { grid, grouped } from "./grid.ts";

export function GridView({ entry }: { entry: Entry }) {
  const { corner, columns, rows } = grid(entry.table, entry.cursor.walk.value.lines);
  return (
    <div class="grid">
      <table>
        <thead>
          <tr>
            {[corner, ...columns].map((heading, at) => (
              <th key={at} scope="col">
                {say(heading)}
              </th>
            ))}
          </tr>
        </thead>
        {grouped(rows, (row) => row.group?.zh).map((group) => (
          <tbody key={group[0]!.group?.zh ?? ""}>
            {group[0]!.group && (
              <tr>
                <th class="grid-group" scope="rowgroup" colSpan={columns.length + 1}>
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
              </tr>
            ))}
          </tbody>
        ))}
      </table>
    </div>
  );
}
