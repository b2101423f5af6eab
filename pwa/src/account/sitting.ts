export { sitting } from "../sitting.ts";
