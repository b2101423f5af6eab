import { Field } from "../ui/index.ts";

interface Props {
  label: string;
  hint: string;
  accept: string;
  onFile: (file: File) => void;
}

/** Hands over a file as soon as it is chosen, and is then ready for the same one again. */
export function FileField({ label, hint, accept, onFile }: Props) {
  const take = (input: HTMLInputElement) => {
    const file = input.files?.[0];
    input.value = "";
    if (file) onFile(file);
  };
  return (
    <Field label={label} hint={hint}>
      {(wiring) => (
        <input {...wiring} type="file" accept={accept} onChange={(event) => take(event.currentTarget)} />
      )}
    </Field>
  );
}
