// Where the user is, kept in the address as #view?name=text, so that a reload or a link leads back there.

// Each view's settings when it was last on screen.
const lastOf = new Map(JSON.parse(sessionStorage.getItem("places")));

function parsed() {
  const [view, ...rest] = location.hash.slice(1).split("?");
  return [view, new URLSearchParams(rest.join("?"))];
}

export const viewName = () => parsed()[0];

export const recall = (name) => parsed()[1].get(name);

// Null or an empty text removes a name. Back is left for going between views.
export function remember(texts) {
  const [view, settings] = parsed();
  for (const [name, text] of Object.entries(texts)) {
    if (text === null || text === "") settings.delete(name);
    else settings.set(name, text);
  }
  lastOf.set(view, String(settings));
  sessionStorage.setItem("places", JSON.stringify([...lastOf]));
  if (addressOf(view) !== location.hash) history.replaceState(null, "", addressOf(view));
}

// The address of a view as it was left.
export const addressOf = (view) => (lastOf.get(view) ? `#${view}?${lastOf.get(view)}` : `#${view}`);
