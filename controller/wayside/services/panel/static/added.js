// The views that services add. docs/plugins.md says what their scripts are given.

import { empty, html } from "./elements.js";
import { may } from "./header.js";
import { ask, inWords, post } from "./link.js";

async function addedView(site, { name, title, styled }) {
  const sheet = `views/${name}/view.css`;
  if (styled && !document.querySelector(`link[href="${sheet}"]`)) {
    document.head.append(html("link", { rel: "stylesheet", href: sheet }));
  }
  try {
    const { default: make } = await import(`./views/${name}/view.js`);
    const view = await make({
      ask: (question, query) => ask(`views/${name}/${question}`, query),
      order: (order) => post(`views/${name}`, order),
      inWords,
      mayOrder: may(site, "operator"),
      recorded: site.recorded,
    });
    return { show() {}, ...view, title };
  } catch (error) {
    // One view's fault must not cost the page its others.
    console.error(error);
    return { title, element: empty(`This view could not be loaded: ${error.message}`), show() {} };
  }
}

export async function addedViews(site) {
  return Object.fromEntries(await Promise.all(site.added.map(async (each) => [each.name, await addedView(site, each)])));
}
