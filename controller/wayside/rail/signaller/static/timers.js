// A timer comes with the logic's time at which it ends.

import { lapse } from "../../words.js";

const leftS = (timer, nowUs) => Math.max(0, Math.ceil((timer.ends_us - nowUs) / 1e6));

// A watchdog that is started afresh all the time is not.
export const isRunningDown = (timer, nowUs) => timer.of_s - leftS(timer, nowUs) >= 2;

export const timerWords = (timer, nowUs) => `${timer.words}: ${lapse(leftS(timer, nowUs))} left`;

// The mark as the diagram takes it.
export const counting = (mark, nowUs) =>
  mark.timer ? { ...mark, timer: { ...mark.timer, left_s: leftS(mark.timer, nowUs) } } : mark;
