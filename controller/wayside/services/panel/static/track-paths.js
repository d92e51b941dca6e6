// Points, lines and boxes of the track diagram. A box is [left, top, right, bottom].

export const LETTER = 7.3; // the width of one, as the layout of the names assumes

const tenths = (figure) => Math.round(figure * 10) / 10;

export const line = (points) => (points.length ? `M${points.map((point) => point.map(tenths).join(" ")).join("L")}` : "");

export const lines = (paths) => paths.map(line).join("");

export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export const between = ([x1, y1], [x2, y2], share) => [x1 + (x2 - x1) * share, y1 + (y2 - y1) * share];

export const distance = ([x1, y1], [x2, y2]) => Math.hypot(x2 - x1, y2 - y1);

export const segments = (path) => path.slice(1).map((to, index) => [path[index], to]);

export const lengthOf = (path) => segments(path).reduce((sum, pair) => sum + distance(...pair), 0);

export const around = ([x, y], width, height = width) => [x - width / 2, y - height / 2, x + width / 2, y + height / 2];

export const centreOf = ([left, top, right, bottom]) => [(left + right) / 2, (top + bottom) / 2];

export const cornersOf = (box) => [box.slice(0, 2), box.slice(2)];

export const nearestIn = ([left, top, right, bottom], [x, y]) => [clamp(x, left, right), clamp(y, top, bottom)];

export const overlap = (one, other) => one[0] < other[2] && other[0] < one[2] && one[1] < other[3] && other[1] < one[3];

export const rectangle = ([x, y, right, bottom]) => ({ x, y, width: tenths(right - x), height: tenths(bottom - y) });

export function holding(points, margin = 0) {
  const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
  return [Math.min(...xs) - margin, Math.min(...ys) - margin, Math.max(...xs) + margin, Math.max(...ys) + margin];
}

// So far ahead of a symbol, and so far to the left of its trains.
export function beside({ at: [x, y], degrees }, ahead, left) {
  const [dx, dy] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
  return [x + ahead * dx + left * dy, y + ahead * dy - left * dx];
}

// The point so far along a path, and the way that the path runs there. Beyond its ends it runs straight on.
export function along(path, far) {
  const all = segments(path);
  for (const [index, [from, to]] of all.entries()) {
    const length = distance(from, to);
    if (far <= length || index === all.length - 1) {
      return { at: between(from, to, far / length), degrees: (Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI };
    }
    far -= length;
  }
}

// What lies between two distances along a path.
export function part(path, from, to) {
  const inner = path.filter((_, index) => {
    const far = lengthOf(path.slice(0, index + 1));
    return index > 0 && index < path.length - 1 && from < far && far < to;
  });
  return [along(path, from).at, ...inner, along(path, to).at];
}

export const courseOf = (corners) => corners.map(([, x, y]) => [x, y]);

function pointOn(corners, metres) {
  const after = Math.max(1, corners.findIndex(([at]) => at >= metres));
  const [[low, ...from], [high, ...to]] = corners.slice(after - 1, after + 1);
  return between(from, to, (metres - low) / (high - low));
}

// Pieces are [track, from, to] in metres, in running order. Gives a path for each run of them that joins up.
export function pathsOf(pieces, tracks) {
  const paths = [];
  for (const [track, ...ends] of pieces.filter(([name]) => Object.hasOwn(tracks, name))) {
    const corners = tracks[track];
    const [first, last] = [corners[0][0], corners.at(-1)[0]];
    // What lies beyond the track keeps a sliver of it, which tells its way.
    const low = clamp(Math.min(...ends), first, last - 0.001);
    const high = clamp(Math.max(...ends), low + 0.001, last);
    const points = [pointOn(corners, low), ...courseOf(corners.filter(([at]) => low < at && at < high)), pointOn(corners, high)];
    if (ends[0] > ends[1]) points.reverse();
    if (paths.length && distance(paths.at(-1).at(-1), points[0]) < 0.5) paths.at(-1).push(...points.slice(1));
    else paths.push(points);
  }
  return paths;
}
