import type { ComponentChildren } from "preact";
import { t } from "../i18n.ts";
import { Button } from "./Button.tsx";
import { Dialog } from "./Dialog.tsx";

interface Props {
  title: string;
  /** Of the button that goes ahead. */
  label: string;
  busy?: boolean;
  onConfirm: () => void;
  onClose: () => void;
  children: ComponentChildren;
}

/** Asks before something that is hard to undo. */
export function DangerDialog({ label, busy, onConfirm, ...dialog }: Props) {
  const actions = (
    <>
      <Button onClick={dialog.onClose}>{t("取消", "Cancel")}</Button>
      <Button kind="danger" busy={busy} onClick={onConfirm}>
        {label}
      </Button>
    </>
  );
  return <Dialog {...dialog} actions={actions} />;
}
