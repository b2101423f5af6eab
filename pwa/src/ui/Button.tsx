import type { ComponentProps } from "preact";
import { Icon, type IconName } from "./Icon.tsx";

interface Look {
  /** One primary button a screen. A quiet one has no border. */
  kind?: "plain" | "primary" | "danger" | "quiet";
  /** With no children, give an `aria-label` too. */
  icon?: IconName;
  wide?: boolean;
  class?: string;
}

function classes({ kind = "plain", wide, class: more }: Look): string {
  return ["button", `button-${kind}`, wide && "button-wide", more].filter(Boolean).join(" ");
}

type ButtonProps = Look & Omit<ComponentProps<"button">, "class" | "icon"> & { busy?: boolean };

export function Button({ kind, icon, wide, class: more, busy, disabled, children, ...rest }: ButtonProps) {
  return (
    <button
      type="button"
      class={classes({ kind, wide, class: more })}
      disabled={disabled || busy}
      aria-busy={busy}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}

type LinkProps = Look & Pick<ComponentProps<"a">, "children" | "target" | "aria-label"> & { href: string };

export function LinkButton({ kind, icon, wide, class: more, children, ...rest }: LinkProps) {
  return (
    <a class={classes({ kind, wide, class: more })} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </a>
  );
}
