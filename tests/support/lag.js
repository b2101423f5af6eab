// Holds back what a busy host would, so that a test that does not wait fails each time. `browser.py` sets the kinds.
{
  const kinds = window.tianjianLag;
  const LAG_MS = 400;
  const timer = setTimeout.bind(window);
  const pause = () => new Promise((done) => timer(done, LAG_MS));

  const late = (owner, name) => {
    const real = owner[name];
    owner[name] = function (...given) {
      timer(() => real.apply(this, given), LAG_MS);
    };
  };
  const slow = (owner, name) => {
    const real = owner?.[name];
    if (!real) return;
    owner[name] = async function (...given) {
      await pause();
      return real.apply(this, given);
    };
  };

  if (kinds.includes("workers")) {
    late(Worker.prototype, "postMessage");
    late(BroadcastChannel.prototype, "postMessage");
    slow(window, "createImageBitmap");
    for (const name of ["open", "keys", "has", "match", "delete"]) slow(window.caches, name);
  }
  if (kinds.includes("network")) slow(window, "fetch");
  if (kinds.includes("history")) for (const name of ["back", "go"]) late(History.prototype, name);
}
