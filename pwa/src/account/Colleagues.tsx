import { t } from "../i18n.ts";
import { store } from "../store/index.ts";
import { Badge, Icon } from "../ui/index.ts";
import { roleName } from "./roles.ts";
import { switchPerson } from "./session.ts";

/** List items for the people signed in on this device. A tap makes one the author, with no network. */
export function Colleagues({ onSwitched }: { onSwitched: () => void }) {
  return (
    <>
      {store.people.value.map(({ name, displayName, role }) => (
        <li key={name}>
          <button type="button" class="list-row" onClick={() => (switchPerson(name), onSwitched())}>
            <Icon name="person" />
            <span class="grow">
              <strong>{displayName}</strong> <span class="muted small">{roleName(role)}</span>
            </span>
            {name === store.current.value?.name ? (
              <Badge tone="good">{t("正在记录", "Recording")}</Badge>
            ) : (
              t("切换", "Switch")
            )}
          </button>
        </li>
      ))}
    </>
  );
}
