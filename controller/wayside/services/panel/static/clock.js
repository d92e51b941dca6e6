// Dates and times as the page shows and reads them, all in one time zone that it names.

const DAY_MS = 864e5;
const WEEKDAYS = ["sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"];
const STEPS_MS = [10, 20, 50, 100, 200, 500,
  ...[1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200].map((s) => s * 1000),
  ...[1, 2, 7, 14, 28, 56, 182, 364, 728, 1456].map((days) => days * DAY_MS)];
const A_MONDAY_MS = 4 * DAY_MS;

let [zone, offsets] = ["UTC", null];

export const zoneName = () => zone;

// A zone that the browser does not know leaves it as it was.
export function setZone(timeZone) {
  try {
    [offsets, zone] = [new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset" }), timeZone];
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
}

const offsetOf = ([, sign, hours = 0, minutes = 0]) => (sign === "-" ? -6e4 : 6e4) * (60 * hours + Number(minutes));

const offsetMs = (ms) => (offsets ? offsetOf(/([+-])(\d\d):(\d\d)/.exec(offsets.format(ms)) ?? []) : 0);

// What the zone's clocks show, as a Date to be read in UTC.
const onTheWall = (us) => new Date(Math.floor(us / 1000) + offsetMs(us / 1000));

// The moments at which they show it: none or two in the hour in which summer time begins or ends.
const momentsOf = (wallMs) =>
  [...new Set([-DAY_MS, DAY_MS].map((ms) => wallMs - offsetMs(wallMs + ms)))].filter((ms) => ms + offsetMs(ms) === wallMs);

const dayOf = (wall) => `${wall.toUTCString().slice(0, 3)} ${wall.toISOString().slice(0, 10)}`;

// In an hour that comes twice, it adds the offset from UTC.
export function dateAndTime(us, digits = 0) {
  const wall = onTheWall(us);
  const text = `${dayOf(wall)} ${wall.toISOString().slice(11, digits ? 20 + digits : 19)}`;
  return momentsOf(Number(wall)).length > 1 ? `${text} ${/[+-]\d\d:\d\d/.exec(offsets.format(us / 1000)) ?? "Z"}` : text;
}

const WRITTEN = new RegExp(
  "^(?<last>last )?(?<day>[a-z]{3,9})?[ ,]*(?<date>\\d{4}-\\d\\d-\\d\\d)?[ ,t]*(?:at )?" +
  "(?:(?<hour>\\d\\d?):(?<minute>[0-5]\\d)(?::(?<second>[0-5]\\d(?:\\.\\d{1,6})?))? ?(?<offset>z|[+-]\\d\\d:\\d\\d)?)?$");

// Reads "2031-05-04 03:10", "03:10", "yesterday 03:10" or "last Tuesday, 03:10". With no date it is the latest
// such time up to `now_us`. Null if it is no time.
export function parseTime(text, now_us) {
  const { last, day, date, hour, minute = 0, second = 0, offset } = WRITTEN.exec(text.trim().toLowerCase())?.groups ?? {};
  if (!(day || date || hour) || hour > 23) return null;
  const todayMs = Math.floor(onTheWall(now_us) / DAY_MS) * DAY_MS;
  const daysBack = { today: [0], yesterday: [1] }[day] ?? [0, 1, 2, 3, 4, 5, 6, 7].slice(last ? 1 : 0).filter(
    (back) => !day || WEEKDAYS[new Date(todayMs - back * DAY_MS).getUTCDay()].startsWith(day));
  const days = date ? [Date.parse(date)].filter((ms) => ms > 0 && new Date(ms).toISOString().startsWith(date))
    : daysBack.map((back) => todayMs - back * DAY_MS);
  const found = days
    .map((ms) => ms + 6e4 * (60 * (hour ?? 0) + Number(minute)))
    .flatMap((ms) => (offset ? [ms - offsetOf(/([+-])(\d\d):(\d\d)/.exec(offset) ?? [])] : momentsOf(ms).reverse()))
    .map((ms) => ms * 1000 + Math.round(second * 1e6));
  return (date || day === "today" ? found[0] : found.find((us) => us <= now_us)) ?? null;
}

// Round times for an axis, each with its label.
export function ticks(from_us, to_us, most) {
  const stepMs = STEPS_MS.find((ms) => (to_us - from_us) / 1000 / ms <= most) ?? STEPS_MS.at(-1);
  const found = new Map();
  // By the offset at each end and between, since it may change in view.
  for (const aheadMs of new Set([0, 0.25, 0.5, 0.75, 1].map((share) => offsetMs((from_us + share * (to_us - from_us)) / 1000)))) {
    const first = Math.ceil((from_us / 1000 + aheadMs - A_MONDAY_MS) / stepMs) * stepMs + A_MONDAY_MS;
    for (let wallMs = first; wallMs - aheadMs <= to_us / 1000; wallMs += stepMs) {
      const [wall, ms] = [new Date(wallMs), wallMs - aheadMs];
      const time = wall.toISOString().slice(11, stepMs < 1000 ? 22 : stepMs < 6e4 ? 19 : 16);
      const day = stepMs > 14 * DAY_MS ? wall.toISOString().slice(0, 10) : wall.toUTCString().slice(0, 11).replace(",", "");
      if (offsetMs(ms) === aheadMs) found.set(ms * 1000, wallMs % DAY_MS ? time : day);
    }
  }
  return [...found];
}
