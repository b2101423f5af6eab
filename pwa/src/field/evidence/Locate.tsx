import { t } from "../../i18n.ts";
import { both } from "../../layout/text.ts";
import { Unreadable } from "../../layout/values.ts";
import { Button, Failure, useAction } from "../../ui/index.ts";

const PATIENCE_MS = 90_000;

function locate(): Promise<string> {
  return new Promise((resolve, reject) => {
    const found = ({ coords: { latitude, longitude, accuracy } }: GeolocationPosition) =>
      resolve([latitude.toFixed(6), longitude.toFixed(6), Math.ceil(accuracy)].join(","));
    const failed = (error: GeolocationPositionError) => {
      const text =
        error.code === error.PERMISSION_DENIED
          ? both(
              "没有定位权限。请在浏览器设置中允许定位，或手工输入。",
              "Location is not allowed. Allow it in the browser's settings, or type the position.",
            )
          : both(
              "定不到位。请打开手机定位，到开阔处再试。",
              "No fix. Turn location on, and try again in the open.",
            );
      reject(new Unreadable("position", text));
    };
    navigator.geolocation.getCurrentPosition(found, failed, {
      enableHighAccuracy: true,
      timeout: PATIENCE_MS,
    });
  });
}

export function Locate({ onFound }: { onFound: (position: string) => void }) {
  const { run, busy, error } = useAction();
  return (
    <>
      <Button icon="search" busy={busy} onClick={() => run(() => locate().then(onFound))}>
        {busy ? t("正在定位…", "Finding…") : t("用当前位置", "Use my position")}
      </Button>
      <Failure error={error} />
    </>
  );
}
