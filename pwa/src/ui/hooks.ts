import { useLayoutEffect, useRef, useState } from "preact/hooks";

export interface Loaded<T> {
  /** Kept during `reload`, and emptied when the inputs change. */
  data: T | undefined;
  error: unknown;
  /** Resolves once a load begun after the call has ended, well or not. */
  reload: () => Promise<void>;
}

/** Loads when the component appears and whenever `inputs` change. A late answer to old inputs is dropped. */
export function useLoad<T>(load: (signal: AbortSignal) => Promise<T>, inputs: readonly unknown[]): Loaded<T> {
  const [result, setResult] = useState<{ inputs: readonly unknown[]; data?: T; error?: unknown }>();
  const [round, setRound] = useState(0);
  const waiting = useRef<(() => void)[]>([]).current;
  useLayoutEffect(() => {
    const wanted = new AbortController();
    const served = waiting.length;
    const settle = (outcome: { data?: T; error?: unknown }) => {
      if (wanted.signal.aborted) return;
      setResult({ inputs, ...outcome });
      for (const wake of waiting.splice(0, served)) wake();
    };
    load(wanted.signal).then(
      (data) => settle({ data }),
      (error: unknown) => settle({ error }),
    );
    return () => wanted.abort();
  }, [...inputs, round]);
  const fresh = result?.inputs.every((input, index) => Object.is(input, inputs[index])) ? result : undefined;
  const reload = () =>
    new Promise<void>((wake) => {
      waiting.push(wake);
      setRound((last) => last + 1);
    });
  return { data: fresh?.data, error: fresh?.error, reload };
}

export interface Action {
  /** Ignored while an earlier run lasts, so a double tap acts once. Never rejects. */
  run: (work: () => Promise<unknown>) => Promise<void>;
  busy: boolean;
  error: unknown;
}

export function useAction(): Action {
  const running = useRef(false);
  const [state, setState] = useState<{ busy: boolean; error: unknown }>({ busy: false, error: null });
  async function run(work: () => Promise<unknown>) {
    if (running.current) return;
    running.current = true;
    setState({ busy: true, error: null });
    try {
      await work();
      setState({ busy: false, error: null });
    } catch (error) {
      setState({ busy: false, error });
    } finally {
      running.current = false;
    }
  }
  return { run, ...state };
}
