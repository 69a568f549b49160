/** Zooming with fingers. One finger that moves up or down is left to the page, which it scrolls. */

/** In pixels from the element's left and top. */
export type Point = [left: number, top: number];

export interface TouchEvents {
  /** What lay between the first two points is to lie between the second two. */
  onPinch(from: Point[], to: Point[]): void;
  /** One finger has moved sideways from one pixel to another, and with `isDone` has been lifted. */
  onSweep(from: number, to: number, isDone: boolean): void;
}

/** A finger that has moved less than this many pixels is tapping. */
const SLACK = 12;

export function onTouch(target: HTMLElement, events: TouchEvents): void {
  let before: Point[] = [];
  let sweep: { from: number; to: number | undefined } | undefined;
  const pointsOf = ({ touches }: TouchEvent): Point[] => {
    const { left, top } = target.getBoundingClientRect();
    return Array.from(touches, ({ clientX, clientY }) => [clientX - left, clientY - top]);
  };
  const endSweep = (isKept: boolean): void => {
    if (sweep?.to !== undefined) events.onSweep(sweep.from, isKept ? sweep.to : sweep.from, true);
    sweep = undefined;
  };
  const start = (event: TouchEvent): void => {
    endSweep(false);
    before = pointsOf(event);
    if (before.length === 1) sweep = { from: before[0][0], to: undefined };
  };
  const move = (event: TouchEvent): void => {
    const points = pointsOf(event);
    const [[left, top]] = points;
    if (points.length === 2 && before.length === 2) {
      events.onPinch(before, points);
      before = points;
    } else if (sweep) {
      const isSideways = Math.abs(left - sweep.from) > Math.max(SLACK, Math.abs(top - before[0][1]));
      if (sweep.to === undefined && !(isSideways && event.cancelable)) return;
      sweep.to = left;
      events.onSweep(sweep.from, left, false);
    } else return;
    if (event.cancelable) event.preventDefault();
  };
  target.addEventListener("touchstart", start, { passive: true });
  target.addEventListener("touchmove", move, { passive: false });
  target.addEventListener("touchend", () => endSweep(true));
  target.addEventListener("touchcancel", () => endSweep(false));
}
