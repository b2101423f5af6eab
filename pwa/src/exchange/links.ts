import { href } from "../shell/router.ts";

export interface Place {
  /** Absent while joining. */
  trial?: string;
  step?: string;
}

export const hubLink = (trial: string): string => href("exchange", trial);

export const scanLink = (trial: string): string => href("exchange", trial, "scan");

/** `to` is a peer's phone, "anybody" or "nobody". */
export const showLink = (trial: string, to: string): string =>
  `${href("exchange", trial, "show")}?${new URLSearchParams({ to })}`;
