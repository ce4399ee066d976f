// A lab's picture as a widget. Python sends rows of scenes and some words; a press on the first scene goes back.
import { h, spell } from "./dom.js";
import { guardKeys } from "./keys.js";
import { canvas, legend, unpack } from "./paint.js";
import { pointing } from "./pointing.js";

function render({ model, el }) {
  const [stage, marks] = [h(".panels"), legend()];
  const words = h(".words", { "aria-live": "polite" });
  const root = h(".lab", {}, stage, marks.element, words);
  root.classList.add("sv");
  pointing(root);
  const styles = {}; // the painter knows a style by its identity, and makes a pattern for each new one
  let panels = [];

  function show() {
    const { pictures, rows, layers, decimals, text, error } = JSON.parse(model.get("content"));
    pictures.styles = pictures.styles.map((style) => (styles[JSON.stringify(style)] ??= style));
    const scene = unpack(pictures);
    if (String(rows.map((row) => row.length)) !== String(panels.map((row) => row.length))) {
      panels = rows.map((row) => row.map(() => canvas("picture")));
      stage.replaceChildren(...panels.map((row) => h(".row", {}, ...row.map((panel) => panel.element))));
      panels[0][0].svg.onpointerdown = panels[0][0].svg.onpointermove = press;
    }
    const on = new Set(layers);
    rows.flat().forEach((n, k) => panels.flat()[k].paint(scene(n), { layers: on, decimals }));
    marks.show("lab", rows.flat().flatMap((n) => scene(n).legend), on);
    words.textContent = error || spell(text, decimals);
    root.classList.toggle("sv-error", !!error);
  }

  function press({ buttons, clientX, clientY, currentTarget }) {
    if (buttons !== 1) return;
    const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(currentTarget.getScreenCTM().inverse());
    model.set("pressed", [x, y]);
    model.save_changes();
  }

  model.on("change:content", show);
  el.append(root);
  show();
  guardKeys(root);
}

export default { render };
