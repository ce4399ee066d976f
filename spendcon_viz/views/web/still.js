// One scene that does not move, for where matplotlib is missing.
import { h } from "./dom.js";
import { canvas, unpack } from "./paint.js";

export function start(data) {
  const { element, paint } = canvas("still");
  paint(unpack(data)(0));
  return h("div", { class: "sv", role: "img", "aria-label": data.words }, element);
}
