/** Scales that type like a keyboard pad their figure, and many put a status before it: `ST,GS,+  12.50 g`. */
import { both } from "../../layout/text.ts";
import { Unreadable } from "../../layout/values.ts";

const PRINTED =
  /^\s*(?:(ST|US|OL|QT)\s*,\s*(?:(?:GS|NT)\s*,?)?|(?:N|G|NET|GROSS):?(?=[\s+-]))?\s*([+-]?)\s*([0-9].*)$/i;

/** The figure and its unit alone. Anything that does not look like a scale's line is left as it is. */
export function fromScale(text: string): string | Unreadable {
  const [, status = "", sign, figure] = PRINTED.exec(text) ?? [];
  if (/US|OL/i.test(status)) {
    return new Unreadable(
      "unsteady",
      both("秤未稳定或已超量程，请重新称量", "The scale was unsteady or overloaded: weigh again"),
    );
  }
  return figure ? sign + figure : text;
}
