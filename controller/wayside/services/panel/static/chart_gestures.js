// Turns the pointer, fingers and keys on the chart into moves. A place is a share of the chart's width.

const DRAG_PX = 5;

export function followGestures(element, { pan, zoom, hover, pin, nudge, step, first, now }) {
  const down = new Map(); // each pointer's last place
  let [pressedX, isDragging] = [0, false];
  const shareOf = ({ clientX }) => (clientX - element.getBoundingClientRect().left) / element.clientWidth;
  const listen = (name, handle) => element.addEventListener(name, handle, { passive: false });

  listen("pointerdown", (event) => {
    if (event.button || event.target.closest("button")) return;
    element.setPointerCapture(event.pointerId);
    down.set(event.pointerId, shareOf(event));
    [pressedX, isDragging] = [event.clientX, down.size > 1];
  });
  listen("pointermove", (event) => {
    const [was, is] = [down.get(event.pointerId), shareOf(event)];
    if (was === undefined) return hover(event.target.closest("svg") ? is : null);
    isDragging ||= Math.abs(event.clientX - pressedX) > DRAG_PX;
    if (!isDragging) return;
    down.set(event.pointerId, is);
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    if (other === undefined) pan(was - is);
    else if (Math.min(Math.abs(was - other), Math.abs(is - other)) > 0.02) zoom(Math.abs((was - other) / (is - other)), other);
  });
  listen("pointerup", (event) => down.delete(event.pointerId) && !isDragging && pin(shareOf(event)));
  listen("pointercancel", (event) => down.delete(event.pointerId));
  listen("pointerleave", () => hover(null));
  listen("dblclick", (event) => event.target.closest("button") || zoom(0.25, shareOf(event)));
  // The wheel alone scrolls the page. A pinch on a touchpad comes as the wheel with Ctrl.
  listen("wheel", (event) => {
    const sideways = Math.abs(event.deltaX) > Math.abs(event.deltaY) ? event.deltaX : event.shiftKey && event.deltaY;
    if (event.ctrlKey) zoom(2 ** Math.max(-0.5, Math.min(0.5, event.deltaY / 100)), shareOf(event));
    else if (sideways) pan(sideways / element.clientWidth);
    else return;
    event.preventDefault();
  });
  listen("keydown", (event) => {
    const arrow = event.shiftKey ? step : nudge;
    const act = {
      ArrowLeft: () => arrow(-1), ArrowRight: () => arrow(1), PageUp: () => pan(-0.5), PageDown: () => pan(0.5),
      "+": () => zoom(0.5), "=": () => zoom(0.5), "-": () => zoom(2), Home: first, End: now,
    }[event.key];
    if (!act || event.ctrlKey || event.altKey || event.metaKey) return;
    event.preventDefault();
    act();
  });
}
