import { get } from "../http.ts";
import type { Layout } from "../layout/types.ts";

let fetched: Layout[] | undefined;

/** From the server rather than the device's store, which may hold older ones or be unable to open. */
export async function layouts(): Promise<Layout[]> {
  return (fetched ??= await get<Layout[]>("/api/v1/layouts"));
}
