import { t } from "../../i18n.ts";
import { href } from "../../shell/router.ts";
import { LinkButton } from "../../ui/index.ts";

export function ExchangeLink({ trial }: { trial: string }) {
  return (
    <LinkButton icon="sync" href={href("exchange", trial)}>
      {t("与同事互传读数", "Exchange with a colleague")}
    </LinkButton>
  );
}
