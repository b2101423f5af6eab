export { follow, hasFindings } from "../engine/provisional.ts";
export { BeforeLeaving, linesBeforeLeaving } from "./BeforeLeaving.tsx";
export { FindingsStrip, TableFindings } from "./OnTable.tsx";
export { failsIn } from "./outcomes.ts";
export { StateBadge as FindingBadge } from "./parts.tsx";
export { RatioCell, rowLines, useRatios } from "./ratios.tsx";
export { Results } from "./Results.tsx";
