import { language, t } from "../i18n.ts";

export function LanguageSwitch({ class: look }: { class: string }) {
  const other = language.value === "en" ? "zh" : "en";
  return (
    <button type="button" class={look} lang={other} onClick={() => (language.value = other)}>
      {t("English", "中文")}
    </button>
  );
}
