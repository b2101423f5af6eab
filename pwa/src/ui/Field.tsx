import type { ComponentChildren, ComponentProps } from "preact";
import { useId } from "preact/hooks";

interface Labelled {
  label: string;
  hint?: string;
  error?: string | null;
}

interface Wiring {
  id: string;
  "aria-describedby"?: string;
  "aria-invalid"?: boolean;
}

/** Labels any control: `<Field label="…">{(wiring) => <textarea {...wiring} />}</Field>`. */
export function Field({
  label,
  hint,
  error,
  children,
}: Labelled & { children: (wiring: Wiring) => ComponentChildren }) {
  const id = useId();
  const note = error || hint;
  return (
    <div class="form-field">
      <label for={id}>{label}</label>
      {children({ id, "aria-describedby": note ? `${id}-note` : undefined, "aria-invalid": !!error })}
      {note && (
        <p id={`${id}-note`} class={error ? "form-error" : "muted small"} role={error ? "alert" : undefined}>
          {note}
        </p>
      )}
    </div>
  );
}

interface Bound<T> extends Labelled {
  value: T;
  onValue: (value: T) => void;
}

type InputProps = Omit<ComponentProps<"input">, "value" | "label">;

export function TextField({ label, hint, error, value, onValue, ...rest }: Bound<string> & InputProps) {
  return (
    <Field label={label} hint={hint} error={error}>
      {(wiring) => (
        <input
          {...(rest as object)}
          {...wiring}
          value={value}
          onInput={(event) => onValue(event.currentTarget.value)}
        />
      )}
    </Field>
  );
}

type Choices<T> = { options: readonly (readonly [value: T, label: string])[]; disabled?: boolean };

export function SelectField<T extends string>({
  value,
  onValue,
  options,
  disabled,
  ...words
}: Bound<T> & Choices<T>) {
  return (
    <Field {...words}>
      {(wiring) => (
        <select
          {...wiring}
          value={value}
          disabled={disabled}
          onChange={(event) => onValue(event.currentTarget.value as T)}
        >
          {options.map(([option, label]) => (
            <option key={option} value={option}>
              {label}
            </option>
          ))}
        </select>
      )}
    </Field>
  );
}

export function CheckField({ label, value, onValue }: Omit<Bound<boolean>, "hint" | "error">) {
  return (
    <label class="form-check">
      <input type="checkbox" checked={value} onChange={(event) => onValue(event.currentTarget.checked)} />
      {label}
    </label>
  );
}
