/** Speaks only with a voice that is on the device: another would be silent in the field, and send readings away. */
import { signal } from "@preact/signals";
import { language } from "../i18n.ts";

const voicesChanged = signal(0);
const changed = () => void voicesChanged.value++;

export function offlineVoice(): SpeechSynthesisVoice | undefined {
  if (!("speechSynthesis" in globalThis)) return undefined;
  // The list is empty until the browser has been asked once.
  speechSynthesis.addEventListener("voiceschanged", changed);
  void voicesChanged.value;
  const local = speechSynthesis.getVoices().filter(({ localService }) => localService);
  // Cantonese is "zh" too.
  const wanted = language.value === "zh" ? /^(zh|cmn)(?!.*(HK|MO|yue))/i : /^en/i;
  return local.find(({ lang }) => wanted.test(lang));
}

/** Cuts short what is still being said, so that the voice keeps up with the keys. */
export function speak(words: string): void {
  const voice = offlineVoice();
  if (!voice) return;
  const utterance = new SpeechSynthesisUtterance(words);
  utterance.voice = voice;
  utterance.lang = voice.lang;
  speechSynthesis.cancel();
  speechSynthesis.speak(utterance);
}
