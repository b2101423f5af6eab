/** Why an exchange is refused, for the screens that read codes. Apart from index.ts, so as to load with them. */
export { damaged, foreign, newer, tooLargeForCode } from "../relay/refusals.ts";
