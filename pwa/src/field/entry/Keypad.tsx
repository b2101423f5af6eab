import { useRef } from "preact/hooks";
import { t } from "../../i18n.ts";
import type { Entry } from "./entry.ts";
import { MainKey, PreviousKey } from "./MainKey.tsx";

const KEYS = [..."789456123-0."];

/** It acts as the finger lands. A second minus would take the first away unseen, so that one does not repeat. */
function Key({ sign, name, press }: { sign: string; name?: string; press: () => void }) {
  const landed = useRef(false);
  return (
    <button
      type="button"
      class="key"
      data-key={sign}
      data-repeats={sign !== "-" || undefined}
      aria-label={name}
      onPointerDown={() => {
        landed.current = true;
        navigator.vibrate?.(8);
        press();
      }}
      onClick={() => {
        if (!landed.current) press();
        landed.current = false;
      }}
    >
      {sign === "⌫" ? (
        <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
          <path d="M9 5h12v14H9l-7-7zM12 9.5l5 5M17 9.5l-5 5" />
        </svg>
      ) : (
        sign.replace("-", "−")
      )}
    </button>
  );
}

function press(entry: Entry, sign: string): void {
  const cell = entry.cursor.cell.value;
  if (!cell) return;
  const typed = entry.typed(cell);
  const text = typed ?? "";
  if (sign === "⌫")
    entry.type((typed ?? entry.recorder.cell(cell.path)?.value ?? "").slice(0, -1) || undefined);
  else if (sign === "-") entry.type((text.startsWith("-") ? text.slice(1) : `-${text}`) || undefined);
  else entry.type(text + sign);
}

export function Keypad({ entry }: { entry: Entry }) {
  const names: Record<string, string> = { "-": t("负号", "Minus"), ".": t("小数点", "Point") };
  return (
    // The keys take no focus, so that a hardware keyboard's Enter never presses one again.
    <div
      class="keypad"
      role="group"
      aria-label={t("数字键盘", "Keypad")}
      onMouseDown={(event) => event.preventDefault()}
    >
      <div class="keypad-digits">
        {KEYS.map((sign) => (
          <Key key={sign} sign={sign} name={names[sign]} press={() => press(entry, sign)} />
        ))}
      </div>
      <div class="keypad-side">
        <Key sign="⌫" name={t("退格", "Backspace")} press={() => press(entry, "⌫")} />
        <PreviousKey entry={entry} />
        <MainKey entry={entry} />
      </div>
    </div>
  );
}
