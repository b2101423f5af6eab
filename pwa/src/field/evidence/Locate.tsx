import { useEffect, useState } from "preact/hooks";
import { t } from "../../i18n.ts";
import { Button, Notice } from "../../ui/index.ts";

/** A phone's first fix often comes from the masts. One as good as this comes from the satellites. */
const GOOD_M = 30;

const stored = ({ latitude, longitude, accuracy }: GeolocationCoordinates) =>
  [latitude.toFixed(6), longitude.toFixed(6), Math.ceil(accuracy)].join(",");

function trouble(error: GeolocationPositionError): string {
  return error.code === error.PERMISSION_DENIED
    ? t(
        "没有定位权限。请在浏览器设置中允许定位，或手工输入。",
        "Location is not allowed. Allow it in the browser's settings, or type the position.",
      )
    : t("定不到位。请打开手机定位，到开阔处再试。", "No fix. Turn location on, and try again in the open.");
}

/** Takes the first good fix. Until then it shows the best so far, which the tester may take. */
export function Locate({ onFound }: { onFound: (position: string) => void }) {
  const [watching, setWatching] = useState(false);
  const [best, setBest] = useState<GeolocationCoordinates>();
  const [error, setError] = useState<GeolocationPositionError>();
  const take = (fix: GeolocationCoordinates) => {
    setWatching(false);
    onFound(stored(fix));
  };
  useEffect(() => {
    if (!watching) return;
    setBest(undefined);
    setError(undefined);
    const watch = navigator.geolocation.watchPosition(
      ({ coords }) => {
        setError(undefined);
        if (coords.accuracy <= GOOD_M) take(coords);
        else setBest((old) => (old && old.accuracy < coords.accuracy ? old : coords));
      },
      (failure) => {
        setError(failure);
        if (failure.code === failure.PERMISSION_DENIED) setWatching(false);
      },
      { enableHighAccuracy: true, timeout: 60_000 },
    );
    return () => navigator.geolocation.clearWatch(watch);
  }, [watching]);
  const metres = watching && best && Math.ceil(best.accuracy);
  return (
    <>
      {error && !metres && <Notice tone="bad">{trouble(error)}</Notice>}
      {metres ? (
        <Notice tone="warn">
          <p>
            {t(`精度只有 ±${metres} m，正在等更准的定位…`, `Good to ±${metres} m only. Waiting for better…`)}
          </p>
          <Button onClick={() => take(best)}>{t("不等了，就用这个", "Use this one")}</Button>
        </Notice>
      ) : (
        <Button icon="search" busy={watching} onClick={() => setWatching(true)}>
          {watching ? t("正在定位…", "Finding…") : t("用当前位置", "Use my position")}
        </Button>
      )}
    </>
  );
}
