/**
 * What a touch means on the field's screens, where fingers are wet or gloved. They bounce, and they slide.
 *
 * For a moment after a touch, the next counts only on another control that has stayed where it was. So a control
 * that takes on a new meaning in place needs nothing, and a group of them that does needs a new `key`.
 * A key marked `data-repeats`, such as a digit, counts any number of times.
 */
import { useLayoutEffect, useRef } from "preact/hooks";

const MOMENT_MS = 400;
/** How far a finger may slide and still have pressed what it landed on, and how far from there it may bounce. */
const REACH_PX = 32;
/** Past either of these, some browser sends no click. */
const STILL_PX = 4;
const BRIEF_MS = 400;
/** A finger that lands this soon after a scroll means to stop it. */
const GLIDE_MS = 100;

const CONTROLS = "button, a[href], label, summary, input, select, textarea";
const KEYS = "[data-repeats]";

interface Spot {
  clientX: number;
  clientY: number;
}

interface Press extends Spot {
  control: HTMLElement | null;
  target: EventTarget | null;
  landed: number;
  slid: number;
  gliding: boolean;
  /** Set for a stray, and once the press has had its effect. */
  spent: boolean;
  /** Where each control was as the finger landed. */
  places: Map<Element, DOMRect>;
}

let press: Press | undefined;
/** The last touch, unless it was on a key that repeats. */
let last: (Spot & Pick<Press, "control" | "places"> & { lifted: number }) | undefined;
let scrolled = -Infinity;
let waking: ReturnType<typeof setTimeout> | undefined;

const apart = (a: Spot, b: Spot) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);

const inside = ({ clientX: x, clientY: y }: Spot, box: DOMRect) =>
  x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;

function controlOf(target: EventTarget | null): HTMLElement | null {
  return target instanceof Element
    ? (target.closest("label") ?? target.closest<HTMLElement>(CONTROLS))
    : null;
}

function isStray(event: PointerEvent, control: HTMLElement | null): boolean {
  if (!last || event.timeStamp - last.lifted >= MOMENT_MS) return false;
  if (control === last.control) return true;
  const before = control && last.places.get(control);
  if (before) {
    const now = control.getBoundingClientRect();
    if (Math.hypot(now.x - before.x, now.y - before.y) <= STILL_PX) return false;
  }
  // A digit records nothing yet, so a keypad that has just come up is deaf only where the finger was.
  return (!!control && !control.matches(KEYS)) || apart(event, last) <= REACH_PX;
}

/** Tells whatever drives the page, other than a finger, when to wait. */
function showDeaf(deaf: boolean): void {
  clearTimeout(waking);
  if (!deaf) return document.body.removeAttribute("aria-disabled");
  document.body.setAttribute("aria-disabled", "true");
  for (const key of document.querySelectorAll(`${KEYS}:not([aria-disabled])`)) {
    if (last?.places.has(key)) key.setAttribute("aria-disabled", "false");
  }
  waking = setTimeout(showDeaf, MOMENT_MS, false);
}

function lifted(ended: Press, at: number): void {
  if (!ended.control || ended.control.matches(KEYS)) return;
  last = { ...ended, lifted: at };
  showDeaf(true);
}

/** For what moves by itself, as when a sync brings a conflict. No control has stayed put once `state` changes. */
export function useUnsettling(state: unknown): void {
  const opened = useRef(false);
  useLayoutEffect(() => {
    if (!opened.current) return void (opened.current = true);
    last = { clientX: NaN, clientY: NaN, control: null, places: new Map(), lifted: performance.now() };
    showDeaf(true);
  }, [state]);
}

function act(ended: Press, at: number): void {
  ended.spent = true;
  ended.control?.click();
  lifted(ended, at);
}

function onLanding(event: PointerEvent): void {
  // With two thumbs, the next digit can land before the other has left the main key.
  if (!event.isPrimary && press && !press.spent && press.control?.matches("button.key"))
    act(press, event.timeStamp);
  press = undefined;
  if (event.pointerType === "mouse") return;
  const { clientX, clientY, target, timeStamp: landed } = event;
  const control = controlOf(target);
  const [spent, gliding] = [isStray(event, control), landed - scrolled < GLIDE_MS];
  press = { clientX, clientY, target, control, landed, slid: 0, gliding, spent, places: new Map() };
  if (spent) return event.stopPropagation();
  if (control?.matches(KEYS)) {
    last = undefined;
    return showDeaf(false);
  }
  // What lies under a dialog is new to the finger when that closes.
  for (const each of (control?.closest("dialog") ?? document).querySelectorAll(CONTROLS))
    press.places.set(each, each.getBoundingClientRect());
}

function onSlide({ changedTouches: [finger], target }: TouchEvent): void {
  if (finger && target === press?.target) press.slid = Math.max(press.slid, apart(finger, press));
}

function onLift(event: TouchEvent): void {
  onSlide(event);
  if (event.target !== press?.target) return;
  const { control, spent, slid, landed, gliding, places } = press;
  const box = control?.closest(".pad") && places.get(control);
  const meant = slid <= REACH_PX || (!!box && event.cancelable && inside(event.changedTouches[0]!, box));
  const clean = slid <= STILL_PX && event.timeStamp - landed < BRIEF_MS;
  // The browser's own click does more for a box to type in, and knows a touch that only stopped a scroll.
  const ours = !!control && !control.matches("input, select, textarea") && (!!box || (!clean && !gliding));
  if (spent || ours) {
    if (event.cancelable) event.preventDefault();
    if (!spent && meant) act(press, event.timeStamp);
  } else if (meant) lifted(press, event.timeStamp);
}

function onClick(event: MouseEvent): void {
  // A click with no count comes from the keyboard, a screen reader or a script.
  if (!event.detail) return;
  const control = controlOf(event.target);
  const doubled = event.detail === 2 && !!control?.matches(`button:not(${KEYS}), a`);
  const cause = press && event.timeStamp - press.landed < 3 * MOMENT_MS && press;
  if (cause ? !cause.spent && (!cause.control || cause.control === control) : !doubled) return;
  event.preventDefault();
  event.stopPropagation();
}

/** Watches the whole window, the bar and dialogs too, until the returned function is called. */
export function guardTouches(): () => void {
  const ending = new AbortController();
  const options = { capture: true, signal: ending.signal };
  addEventListener("pointerdown", onLanding, options);
  addEventListener("touchmove", onSlide, { ...options, passive: true });
  addEventListener("touchend", onLift, { ...options, passive: false });
  addEventListener("click", onClick, options);
  addEventListener("scroll", (event) => (scrolled = event.timeStamp), { ...options, passive: true });
  return () => {
    ending.abort();
    press = last = undefined;
  };
}
