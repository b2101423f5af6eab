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

/** Every browser on an iPhone is WebKit too. */
export const isWebKit = () => navigator.vendor.startsWith("Apple");

/**
 * Below package.json's `browserslist`. A phone maker's browser hides its engine's version, so this goes by what
 * came with Chrome 103, and by what came with Safari 16.4 and Firefox 128.
 */
export const isTooOld = () => !("timeout" in AbortSignal && "registerProperty" in CSS);

export async function askToPersist(): Promise<boolean> {
  return (await navigator.storage?.persist?.().catch(() => false)) ?? false;
}

export const isPersistent = async (): Promise<boolean> => (await navigator.storage?.persisted?.()) ?? false;
