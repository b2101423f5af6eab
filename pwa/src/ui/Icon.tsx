const CIRCLE = "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z";

/** Strokes on a 24-unit grid. They are drawn here because cheap phones lack many symbols, or colour them. */
const SHAPES = {
  add: "M12 5v14M5 12h14",
  back: "M15 5l-7 7 7 7",
  camera: "M3 8h4l2-3h6l2 3h4v11H3zM12 10a3 3 0 1 0 0 6 3 3 0 0 0 0-6z",
  check: "M4.5 12.5l5 5 10-11",
  clock: `${CIRCLE}M12 7v5l3.5 2`,
  close: "M6 6l12 12M18 6L6 18",
  dash: "M6 12h12",
  download: "M12 4v11M7 10l5 5 5-5M5 20h14",
  edit: "M4 20l1-5L16 4l4 4L9 19z",
  info: `${CIRCLE}M12 11v6M12 7.5v.1`,
  lock: "M5 11h14v9H5zM8 11V8a4 4 0 0 1 8 0v3",
  menu: "M4 6h16M4 12h16M4 18h16",
  next: "M9 5l7 7-7 7",
  offline:
    "M3 3l18 18M2.5 9.5a14 14 0 0 1 3.5-2.4M10.5 5.6a14 14 0 0 1 11 3.9M6 13.5a9 9 0 0 1 4-2.3M9.5 17a4 4 0 0 1 5 0M12 20.5v.1",
  person: "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM4.5 21c0-7.5 15-7.5 15 0",
  question: "M8 9a4 4 0 1 1 6 3.5c-1.3.8-2 1.3-2 3M12 19.5v.1",
  search: "M10.5 4a6.5 6.5 0 1 0 0 13 6.5 6.5 0 0 0 0-13zM15.5 15.5L20 20",
  share: "M12 15V3M8 7l4-4 4 4M8 11H5v10h14V11h-3",
  sync: "M20 12a8 8 0 0 1-14 5.3M4 12a8 8 0 0 1 14-5.3M18.5 3v4h-4M5.5 21v-4h4",
  undo: "M9 5L4 10l5 5M4 10h11a5 5 0 0 1 0 10h-3",
  upload: "M12 16V5M7 10l5-5 5 5M5 20h14",
  warning: "M12 3L2 20.5h20zM12 10v4.5M12 17.5v.1",
};

export type IconName = keyof typeof SHAPES;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class="icon" viewBox="0 0 24 24" aria-hidden="true">
      <path d={SHAPES[name]} />
    </svg>
  );
}
