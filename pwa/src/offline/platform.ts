/** What the browser does for the app: a place on the home screen, and storage that it will not clear. */
import { signal } from "@preact/signals";

interface InstallOffer extends Event {
  prompt(): Promise<unknown>;
}

export const installOffer = signal<InstallOffer | null>(null);

window.addEventListener("beforeinstallprompt", (event) => {
  event.preventDefault(); // The browser's own banner would cover the keypad.
  installOffer.value = event as InstallOffer;
});

export async function install(): Promise<void> {
  const offer = installOffer.peek();
  installOffer.value = null;
  await offer?.prompt();
}

export const onHomeScreen = () => matchMedia("(display-mode: standalone)").matches;

/** An iPad calls itself a Mac. */
export const isIos = () => /iPhone|iPad|Macintosh/.test(navigator.userAgent) && navigator.maxTouchPoints > 0;

export async function askToPersist(): Promise<boolean> {
  return (await navigator.storage?.persist?.().catch(() => false)) ?? false;
}

export async function storageState(): Promise<{ persistent: boolean; used?: number; free?: number }> {
  const { usage, quota } = (await navigator.storage?.estimate?.()) ?? {};
  const persistent = (await navigator.storage?.persisted?.()) ?? false;
  return { persistent, used: usage, free: quota === undefined ? undefined : quota - (usage ?? 0) };
}
