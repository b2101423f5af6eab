/** The code for instruments that send their reading, which is loaded only when one is asked for. */
import { signal } from "@preact/signals";

export const linking = signal<typeof import("./Linking.tsx") | null>(null);

export async function loadLinking(): Promise<void> {
  linking.value ??= await import("./Linking.tsx");
}
