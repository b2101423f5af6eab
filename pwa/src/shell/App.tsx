import type { ComponentType } from "preact";
import { Failure, useLoad } from "../ui/index.ts";
import { route } from "./router.ts";

type Area = { default: ComponentType<{ segments: string[] }> };
const found = import.meta.glob<Area>("../{field,desk,lab,files,rescue}/{Field,Desk,Lab,Files,Store}.tsx");
const AREAS: Record<string, string> = {
  desk: "desk/Desk",
  lab: "lab/Lab",
  files: "files/Files",
  store: "rescue/Store",
};

export function App() {
  const { segments } = route.value;
  const area = AREAS[segments[0] ?? ""];
  const { data, error } = useLoad(async () => found[`../${area ?? "field/Field"}.tsx`]?.(), [area]);
  return data ? <data.default segments={area ? segments.slice(1) : segments} /> : <Failure error={error} />;
}
