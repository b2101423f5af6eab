export { merge } from "../database/merge.ts";
