/** A stream of bytes to and from an instrument, over Web Bluetooth or Web Serial. */

export interface Port {
  name: string;
  /** Resolves once bytes can come. `ended` is called if the link drops, and it can then be opened again. */
  open(take: (packet: Uint8Array) => void, ended: () => void): Promise<void>;
  send(bytes: Uint8Array<ArrayBuffer>): Promise<void>;
  close(): Promise<void>;
}

// TypeScript's library has neither API. These are the parts that are used.
interface Characteristic extends EventTarget {
  uuid: string;
  value: DataView;
  startNotifications(): Promise<unknown>;
  writeValue(bytes: BufferSource): Promise<void>;
}

interface Device extends EventTarget {
  name?: string;
  gatt: {
    connect(): Promise<unknown>;
    disconnect(): void;
    getPrimaryServices(): Promise<{ getCharacteristics(): Promise<Characteristic[]> }[]>;
  };
}

interface SerialPort {
  readable: ReadableStream<Uint8Array> | null;
  writable: WritableStream<Uint8Array>;
  open(settings: object): Promise<void>;
  close(): Promise<void>;
}

const browser = navigator as unknown as {
  bluetooth: { requestDevice(options: object): Promise<Device> };
  serial: { requestPort(): Promise<SerialPort> };
};

const short = (id: string) => `0000${id}-0000-1000-8000-00805f9b34fb`;
const nordic = (id: string) => `6e40${id}-b5a3-f393-e0a9-e50e24dcca9e`;
const balance = (id: string) => `5699d${id}-0c53-11e7-93ae-92361f002671`;

/** The sound meter, the two common serial adapters, and A&D's own. */
const CHANNELS = [
  { service: short("ff12"), from: short("ff02"), to: short("ff01") },
  { service: nordic("0001"), from: nordic("0003"), to: nordic("0002") },
  { service: short("ffe0"), from: short("ffe1"), to: short("ffe1") },
  { service: balance("362"), from: balance("646") },
];

export async function bluetoothPort(): Promise<Port> {
  // Few instruments advertise their service, so the chooser cannot filter by it.
  const device = await browser.bluetooth.requestDevice({
    acceptAllDevices: true,
    optionalServices: CHANNELS.map(({ service }) => service),
  });
  let listening = new AbortController();
  let outlet: Characteristic | undefined;
  return {
    name: device.name ?? "",
    async open(take, ended) {
      const { signal } = (listening = new AbortController());
      await device.gatt.connect();
      const all: Characteristic[] = [];
      for (const service of await device.gatt.getPrimaryServices())
        all.push(...(await service.getCharacteristics()));
      const find = (uuid?: string) => all.find((each) => each.uuid === uuid);
      const channel = CHANNELS.find(({ from }) => find(from));
      if (!channel) throw new DOMException("no known characteristic", "NotFoundError");
      const inlet = find(channel.from)!;
      outlet = find(channel.to);
      const changed = () =>
        take(new Uint8Array(inlet.value.buffer, inlet.value.byteOffset, inlet.value.byteLength));
      inlet.addEventListener("characteristicvaluechanged", changed, { signal });
      device.addEventListener("gattserverdisconnected", ended, { signal });
      await inlet.startNotifications();
    },
    send: async (bytes) => outlet?.writeValue(bytes),
    async close() {
      listening.abort();
      device.gatt.disconnect();
    },
  };
}

/** `framing` is such as `7E1`. */
export async function serialPort(baudRate: number, framing: string): Promise<Port> {
  const port = await browser.serial.requestPort();
  const parity = { N: "none", E: "even", O: "odd" }[framing[1]!];
  let reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  let reading: Promise<void> | undefined;
  let wanted = false;

  async function read(take: (packet: Uint8Array) => void): Promise<void> {
    // After a parity or framing error the port has a new stream. Once it is unplugged, it has none.
    while (wanted && port.readable) {
      reader = port.readable.getReader();
      try {
        for (let got = await reader.read(); !got.done; got = await reader.read()) take(got.value);
        return;
      } catch {
        // Bytes were lost, so the frame that they were in must not be read as whole.
        take(Uint8Array.of(0));
        await new Promise((resolve) => setTimeout(resolve, 100));
      } finally {
        reader.releaseLock();
      }
    }
  }

  return {
    name: "",
    async open(take, ended) {
      await port.open({ baudRate, dataBits: Number(framing[0]), parity, stopBits: Number(framing[2]) });
      wanted = true;
      reading = read(take).then(() => void (wanted && ended()));
    },
    async send(bytes) {
      const writer = port.writable.getWriter();
      await writer.write(bytes).finally(() => writer.releaseLock());
    },
    async close() {
      wanted = false;
      await reader?.cancel().catch(() => undefined);
      await reading;
      await port.close();
    },
  };
}
