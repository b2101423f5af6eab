/** Before Chrome 108 there is no dvh, and 100vh reaches under the address bar, with the keypad's last row. */
export function measureScreen(): void {
  if (CSS.supports("height", "100dvh")) return;
  const measure = () => document.documentElement.style.setProperty("--screen", `${innerHeight}px`);
  addEventListener("resize", measure);
  measure();
}
