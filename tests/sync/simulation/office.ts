/** Orders to office.py, one JSON line each way. */
import { createInterface } from "node:readline";

const lines = createInterface({ input: process.stdin });
const answers = lines[Symbol.asyncIterator]();

export async function office<T = void>(order: string, ...args: unknown[]): Promise<T> {
  console.log(JSON.stringify([order, ...args]));
  return JSON.parse((await answers.next()).value);
}

export function report(value: unknown): void {
  console.log(JSON.stringify(["report", value]));
}

export function hangUp(): void {
  lines.close();
}
