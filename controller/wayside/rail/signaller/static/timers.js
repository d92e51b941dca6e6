// A timer comes with the logic's time at which it ends.

import { lapse } from "../../words.js";

const leftS = (timer, nowUs) => Math.max(0, Math.ceil((timer.ends_us - nowUs) / 1e6));

export const timerWords = (timer, nowUs) => `${timer.words}: ${lapse(leftS(timer, nowUs))} left`;

// In words. A watchdog that is started afresh all the time is left out.
export const runningDown = (timers, nowUs) =>
  Object.values(timers).filter((each) => each.of_s - leftS(each, nowUs) >= 2).map((each) => timerWords(each, nowUs)).sort();

// The marks as the diagram takes them.
export function counting(marks, nowUs) {
  const counted = { ...marks };
  for (const name in marks) {
    const { timer } = marks[name];
    if (timer) counted[name] = { ...marks[name], timer: { ...timer, left_s: leftS(timer, nowUs) } };
  }
  return counted;
}
