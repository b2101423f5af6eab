/** One instrument, from screen to screen. It only ever offers a value: the tester's tap records it. */
import { signal } from "@preact/signals";
import { decoder, type Format, type Frame } from "./formats.ts";
import type { Port } from "./ports.ts";

const ASK_EVERY_MS = 500;
/** A value is withdrawn after this much silence, since the load may have changed. */
const FRESH_MS = 4000;
const PRINTED_MS = 30_000;
/** With no mark of stability, a value must hold for this long. */
const HOLD_MS = 1000;

export class Connection {
  readonly state = signal<"opening" | "open" | "dropped">("opening");
  readonly frame = signal<Frame | null>(null);
  readonly format: Format;
  readonly name: string;
  private readonly port: Port;
  private readonly unit: string;
  private held = { value: "", since: 0 };
  private round = 0;
  private expiry: ReturnType<typeof setTimeout> | undefined;

  /** `unit` is for a format that sends none. */
  constructor(port: Port, format: Format, unit: string) {
    [this.port, this.format, this.unit] = [port, format, unit];
    this.name = port.name ? `${format.short} (${port.name.slice(0, 60)})` : format.short;
  }

  async open(): Promise<void> {
    this.state.value = "opening";
    const decode = decoder(this.format);
    try {
      await this.port.open(
        (packet) => decode(packet).forEach((frame) => this.take(frame)),
        () => void this.close(),
      );
    } catch (error) {
      await this.close();
      throw error;
    }
    this.state.value = "open";
    void this.keepAsking(this.round);
  }

  async close(): Promise<void> {
    this.round += 1;
    this.forget();
    // It may be closed already, or gone.
    await this.port.close().catch(() => undefined);
    this.state.value = "dropped";
  }

  /** Once a value is used, the next cell waits for another frame. */
  forget = (): void => {
    this.frame.value = null;
    this.held = { value: "", since: 0 };
  };

  private async keepAsking(round: number): Promise<void> {
    const question = Uint8Array.from(this.format.ask ?? "", (letter) => letter.charCodeAt(0));
    while (question.length && round === this.round) {
      // A question that is lost shows as silence, and a link that is lost says so itself.
      await this.port.send(question).catch(() => undefined);
      await new Promise((resolve) => setTimeout(resolve, ASK_EVERY_MS));
    }
  }

  private take(frame: Frame): void {
    clearTimeout(this.expiry);
    this.expiry = setTimeout(this.forget, this.format.prints ? PRINTED_MS : FRESH_MS);
    if (this.format.bare && "value" in frame) {
      const now = performance.now();
      if (frame.value !== this.held.value) this.held = { value: frame.value, since: now };
      frame = now - this.held.since < HOLD_MS ? { not: "steady" } : { ...frame, unit: this.unit };
    }
    if (JSON.stringify(frame) !== JSON.stringify(this.frame.peek())) this.frame.value = frame;
  }
}
