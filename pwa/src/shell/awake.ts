/** Keeps the screen on until the returned function is called. Browsers drop the lock whenever the page is hidden. */
export function keepAwake(): () => void {
  let lock: Promise<WakeLockSentinel | null> | undefined;
  const release = () => void lock?.then((held) => held?.release());
  const ask = () => {
    if (document.visibilityState !== "visible") return;
    release();
    // It is refused on a low battery, and older browsers have none. Entry works all the same.
    lock = navigator.wakeLock?.request("screen").catch(() => null);
  };
  ask();
  document.addEventListener("visibilitychange", ask);
  return () => {
    document.removeEventListener("visibilitychange", ask);
    release();
  };
}
