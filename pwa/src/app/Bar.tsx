import { t } from "../i18n.ts";
import { updateWaiting } from "../offline/installation.ts";
import { store } from "../store/index.ts";
import { Icon } from "../ui/index.ts";
import { BackButton, barHeading } from "../ui/PageHeader.tsx";
import { destinations, Menu } from "./Menu.tsx";
import { SyncButton } from "./SyncButton.tsx";
import { useOpenHere } from "./useOpenHere.ts";

/** Enough to tell colleagues apart: a Chinese given name, or the first and last letters. */
function initials(name: string): string {
  const letters = [...name];
  if (letters.length <= 2) return name;
  return /\p{Script=Han}$/u.test(name)
    ? letters.slice(-2).join("")
    : `${letters[0]}${letters[letters.length - 1]}`;
}

function Places() {
  const heading = barHeading.value;
  if (heading) {
    return (
      <>
        {heading.back && <BackButton to={heading.back} />}
        <div class="bar-heading">
          <h1 class="bar-clipped">{heading.title}</h1>
          {heading.subtitle && <p class="bar-clipped">{heading.subtitle}</p>}
        </div>
      </>
    );
  }
  const places = destinations();
  return (
    <>
      <a class="bar-button bar-brand" href="#/">
        <img src="/icon.svg" alt="" width={32} height={32} />
        {t("田检", "Tianjian")}
      </a>
      {places.length > 1 && (
        <nav class="bar-nav" aria-label={t("主导航", "Main")}>
          {places.map(({ to, name, current }) => (
            <a key={to} class="bar-button" href={to} aria-current={current ? "page" : undefined}>
              {name}
            </a>
          ))}
        </nav>
      )}
      <span class="grow" />
    </>
  );
}

function MenuButton() {
  const [open, setOpen] = useOpenHere();
  const name = store.current.value?.displayName;
  return (
    <>
      <button type="button" class="bar-button bar-person" onClick={() => setOpen(true)}>
        <span class="visually-hidden">{t("菜单", "Menu")} </span>
        {name && <span class="bar-name bar-clipped">{name}</span>}
        {name && <span class="bar-initials" aria-hidden="true" data-initials={initials(name)} />}
        <Icon name={updateWaiting.value ? "download" : "menu"} />
      </button>
      {open && <Menu onClose={() => setOpen(false)} />}
    </>
  );
}

/** The one row that the shell takes from a screen: where you are, what is unsent, and who is recording. */
export function Bar() {
  return (
    <header class={barHeading.value ? "bar bar-titled" : "bar"}>
      <Places />
      <SyncButton />
      <MenuButton />
    </header>
  );
}
