/** The way in. The screens and their libraries load when they are first opened, from the offline copy. */
import { Failure, Loading, useLoad } from "../ui/index.ts";
import type { Place } from "./links.ts";

export function Exchange(place: Place) {
  const { data, error, reload } = useLoad(() => import("./Screens.tsx"), []);
  if (data) return <data.Screens {...place} />;
  return <main class="page narrow">{error ? <Failure error={error} retry={reload} /> : <Loading />}</main>;
}
