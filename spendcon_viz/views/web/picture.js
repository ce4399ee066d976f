// A lab's picture as a widget. Python sends a scene and some words; a press on the picture goes back.
import { h, spell } from "./dom.js";
import { guardKeys } from "./keys.js";
import { canvas, unpack } from "./paint.js";
import { pointing } from "./pointing.js";

function render({ model, el }) {
  const { svg, paint } = canvas("picture");
  const words = h(".words", { "aria-live": "polite" });
  const root = h(".lab", {}, svg, words);
  root.classList.add("sv");
  tooltips(root);
  function show() {
    const { width, height, shapes, text, error } = JSON.parse(model.get("content"));
    paint({ width, height, shapes: shapes.map(([tag, key, style, at, text, tip]) => ({ tag, key, style, at, text, tip })) });
    words.textContent = error || spell(text);
    root.classList.toggle("sv-error", !!error);
  }
  svg.onpointerdown = svg.onpointermove = ({ buttons, clientX, clientY }) => {
    if (buttons !== 1) return;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(svg.getScreenCTM().inverse());
    model.set("pressed", [x, y]);
    model.save_changes();
  };
  model.on("change:content", show);
  el.append(root);
  show();
  guardKeys(root);
}

export default { render };
