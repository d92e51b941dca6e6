// What one's role allows. The controller checks it too; this only saves trying.

import { html } from "./elements.js";

const ROLES = ["viewer", "operator", "engineer"];

export const may = (site, role) => ROLES.indexOf(site.role) >= ROLES.indexOf(role);

export function whyNot(site, role) {
  if (site.idle) return "This page was left idle. Sign in again to act.";
  if (site.user) return `This needs an ${role}.`;
  if (site.has_users) return `Sign in as an ${role} for this.`;
  return site.has_token ? "This needs the token." : "The panel is read-only.";
}

// Controls that need a role. Without it they are disabled, and say why.
export function guardedFor(role, site, ...controls) {
  const why = !may(site, role) && whyNot(site, role);
  return html("fieldset", { class: "row", disabled: Boolean(why), title: why, "data-why": why }, controls);
}

export const guarded = (site, ...controls) => guardedFor("operator", site, ...controls);
