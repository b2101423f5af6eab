/** The device's store: the one way in which screens read and record. */
import type { Store } from "./types.ts";

export { StoreError } from "./error.ts";
export type * from "./types.ts";

export const store = {} as Store;
