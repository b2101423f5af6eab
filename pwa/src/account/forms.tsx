import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { t } from "../i18n.ts";
import { Button, CheckField, Failure, TextField, useAction } from "../ui/index.ts";

interface FormProps {
  title?: string;
  submit: string;
  primary?: boolean;
  onSubmit: () => Promise<unknown>;
  children: ComponentChildren;
}

export function FormCard({ title, submit, primary = true, onSubmit, children }: FormProps) {
  const { run, busy, error } = useAction();
  const send = (event: Event) => {
    event.preventDefault();
    void run(onSubmit);
  };
  return (
    <form class="card stack" onSubmit={send}>
      {title && <h2>{title}</h2>}
      {children}
      <Failure error={error} />
      <Button kind={primary ? "primary" : "plain"} type="submit" busy={busy}>
        {submit}
      </Button>
    </form>
  );
}

interface Bound {
  value: string;
  onValue: (value: string) => void;
}

export function LoginName({ hint, own = true, ...bound }: Bound & { hint?: string; own?: boolean }) {
  return (
    <TextField
      label={t("登录名", "Login name")}
      hint={hint}
      autocomplete={own ? "username" : "off"}
      autocapitalize="none"
      spellcheck={false}
      maxLength={64}
      required
      {...bound}
    />
  );
}

export function DisplayName(bound: Bound) {
  const hint = t("显示在原始记录和报告上", "Shown in records and on reports");
  return (
    <TextField label={t("姓名", "Full name")} hint={hint} autocomplete="off" maxLength={64} {...bound} />
  );
}

export function Password({ label = t("密码", "Password"), ...bound }: Bound & { label?: string }) {
  return <TextField label={label} type="password" autocomplete="current-password" required {...bound} />;
}

export function NewPassword(bound: Bound) {
  const [shown, setShown] = useState(false);
  return (
    <div>
      <TextField
        label={t("新密码", "New password")}
        hint={t("至少 8 个字符", "At least 8 characters")}
        type={shown ? "text" : "password"}
        autocomplete="new-password"
        autocapitalize="none"
        required
        {...bound}
      />
      <CheckField label={t("显示输入的字符", "Show what I type")} value={shown} onValue={setShown} />
    </div>
  );
}
