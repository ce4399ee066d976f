// A lab's picture as a widget. Python sends rows of scenes and some words; a press on a pad goes back.
import { button, fractionsFit, h, spell } from "./dom.js";
import { guardKeys, isOurs } from "./keys.js";
import { canvas, isOn, legend, unpack } from "./paint.js";
import { pointing } from "./pointing.js";
import { togglePresenting } from "./present.js";

const LEGEND = 22; // a line of it, in a scene's units
const SHRINKS = 450; // the widest scene that can still be read when it is made to fit a phone
const sum = (numbers) => numbers.reduce((a, b) => a + b, 0);

function render({ model, el }) {
  const [stage, words] = [h(".panels"), h(".words", { "aria-live": "polite" })];
  const lab = () => root.closest(".sv-lab") ?? root; // the box that holds the controls too
  const act = {
    d: () => ((chosen = !decimals), show()),
    f: () => togglePresenting(lab()),
    escape: () => (lab().matches(".sv-presenting") ? act.f() : point()),
  };
  const fractions = button("fractions", "Fractions", "Exact fractions, where they are short enough to read (D)", act.d);
  const options = h("span.options", {}, fractions, button("present", "Present", "Full screen (F)", act.f));
  const root = h(".figure", {}, h(".caption", {}, words, options), stage);
  const point = pointing(root);
  const styles = {}; // the painter knows a style by its identity, and makes a pattern for each new one
  let rows = [];
  let decimals, chosen;

  function lay(counts) {
    if (String(counts) === String(rows.map(({ panels }) => panels.length))) return;
    rows = counts.map((count) => ({ panels: Array.from({ length: count }, () => canvas("picture")), marks: legend() }));
    stage.replaceChildren(...rows.flatMap(({ panels, marks }) => [h(".row", {}, ...panels.map((p) => p.element)), marks.element]));
  }

  function show() {
    const content = JSON.parse(model.get("content"));
    const { pictures, text, error } = content;
    pictures.styles = pictures.styles.map((style) => (styles[JSON.stringify(style)] ??= style));
    const [scene, layers] = [unpack(pictures), new Set(content.layers)];
    const scenes = content.rows.map((row) => row.map((n) => scene(n)));
    decimals = chosen ?? content.decimals;
    // One spelling for all the panels and the words.
    const fit = (shape) => !isOn(shape.layer, layers) || fractionsFit(shape.text);
    const rounded = decimals || !fractionsFit(text) || !scenes.flat().every(({ shapes }) => shapes.every(fit));
    lay(scenes.map((row) => row.length));
    rows.forEach(({ panels, marks }, r) => {
      panels.forEach(({ element, paint }, k) => {
        const { width, height, band, shapes } = scenes[r][k];
        element.style.cssText = `--wide:${width};--tall:${height}`;
        element.classList.toggle("sv-stretches", band.length > 0);
        element.classList.toggle("sv-shrinks", width <= SHRINKS);
        element.classList.toggle("sv-blank", !shapes.length);
        paint(scenes[r][k], { layers, decimals: rounded });
      });
      marks.show("lab", scenes[r].flatMap((each) => each.legend), layers);
    });
    const wide = Math.max(...scenes.map((row) => sum(row.map(({ width }) => width))));
    const tall = sum(scenes.map((row) => Math.max(...row.map(({ height }) => height))));
    const keys = sum(rows.map(({ marks }) => Math.ceil(marks.element.children.length / 7)));
    stage.style.cssText = `--all-wide:${wide};--all-tall:${tall + keys * LEGEND}`;
    words.textContent = error || spell(text, rounded);
    fractions.setAttribute("aria-pressed", !decimals);
    root.classList.toggle("sv-error", !!error);
  }

  // A finger presses when it lifts, so that scrolling past a pad changes nothing. A mouse can drag.
  let held;
  const shares = (pad, { clientX, clientY }) => {
    const { x, y, width, height } = pad.getBoundingClientRect();
    return [(clientX - x) / width, (clientY - y) / height];
  };
  const padUnder = (event) =>
    [...stage.querySelectorAll('[data-key^="pad:"]')].find((pad) => shares(pad, event).every((s) => s >= 0 && s <= 1));
  function press(event) {
    if (!held) return;
    model.set("pressed", [held.dataset.key, ...shares(held, event).map((s) => Math.min(1, Math.max(0, s))), event.timeStamp]);
    model.save_changes();
  }
  stage.onpointerdown = (event) => {
    held = event.button === 0 && padUnder(event);
    if (event.pointerType !== "touch") press(event);
  };
  stage.onpointermove = (event) => {
    if (event.buttons === 1 && event.pointerType !== "touch") press(event);
    stage.classList.toggle("sv-over-pad", !!padUnder(event));
  };
  stage.onpointerup = (event) => {
    if (event.pointerType === "touch") press(event);
    held = undefined;
  };

  // The box is known only once the widget is on the page.
  const placed = new ResizeObserver(() => {
    if (!root.isConnected) return;
    placed.disconnect();
    lab().tabIndex = -1;
    guardKeys(lab());
    lab().onkeydown = (event) => {
      const name = event.key.toLowerCase();
      if (!Object.hasOwn(act, name) || !isOurs(event) || event.target.closest(".sv-player")) return;
      if (name === "escape" || !event.target.matches("input, select")) act[name]();
    };
  });
  placed.observe(root);
  model.on("change:content", show);
  el.append(root);
  show();
}

export default { render };
