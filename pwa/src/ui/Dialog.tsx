import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { t } from "../i18n.ts";
import { closeOnBack } from "../shell/router.ts";
import { Button } from "./Button.tsx";

interface Props {
  title: string;
  /** Called by Escape, the back button and the cross. The dialog is open for as long as it is rendered. */
  onClose: () => void;
  /** Makes the dialog a form, which Enter or a button with `type="submit"` sends. */
  onSubmit?: () => void;
  actions?: ComponentChildren;
  wide?: boolean;
  /** It holds nothing that could be lost, so a tap outside closes it too. */
  light?: boolean;
  children?: ComponentChildren;
}

export function Dialog({ title, onClose, onSubmit, actions, wide, light, children }: Props) {
  const id = useId();
  const element = useRef<HTMLDialogElement>(null);
  const close = useRef(onClose);
  close.current = onClose;

  useLayoutEffect(() => {
    const dialog = element.current!;
    const opener = document.activeElement as HTMLElement | null;
    const closed = () => close.current();
    dialog.showModal();
    // So that keys can scroll it. Only now, or the focus would start here and not on the first control.
    dialog.querySelector<HTMLElement>(".dialog-body")!.tabIndex = 0;
    dialog.addEventListener("close", closed);
    const release = closeOnBack(closed);
    return () => {
      release();
      dialog.removeEventListener("close", closed);
      dialog.close();
      opener?.focus({ preventScroll: true });
    };
  }, []);

  const Frame = onSubmit ? "form" : "div";
  const submit = (event: Event) => {
    event.preventDefault();
    event.stopPropagation();
    onSubmit?.();
  };
  return (
    <dialog
      ref={element}
      class={wide ? "dialog dialog-wide" : "dialog"}
      aria-labelledby={id}
      onClick={(event) => light && event.target === element.current && onClose()}
    >
      <Frame class="dialog-frame" onSubmit={submit}>
        <h2 id={id}>{title}</h2>
        <div class="dialog-body stack">{children}</div>
        {actions && <div class="dialog-actions">{actions}</div>}
        {/* Last, so that the focus starts on the content. */}
        <Button
          class="dialog-close"
          kind="quiet"
          icon="close"
          aria-label={t("关闭", "Close")}
          onClick={onClose}
        />
      </Frame>
    </dialog>
  );
}
