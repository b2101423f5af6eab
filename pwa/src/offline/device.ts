import { kept } from "../kept.ts";

/** The server names the device at its first sign-in, and colleagues who join later share the name. */
export const device = kept<string | null>("device", null);
