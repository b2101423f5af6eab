export { Button, LinkButton } from "./Button.tsx";
export { DangerDialog } from "./DangerDialog.tsx";
export { Dialog } from "./Dialog.tsx";
export { CheckField, Field, SelectField, TextField } from "./Field.tsx";
export { useAction, useLoad } from "./hooks.ts";
export { Icon, type IconName } from "./Icon.tsx";
export { LanguageSwitch } from "./LanguageSwitch.tsx";
export { BarTitle, PageHeader } from "./PageHeader.tsx";
export { Badge, Failure, Loading, Notice, type Tone } from "./Status.tsx";
