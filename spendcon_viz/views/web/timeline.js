// The timeline, and under it the key to its signs. Each entry of the key jumps to the next step of its kind.
import { h } from "./dom.js";
import { canvas } from "./paint.js";

const LEAST_PITCH = 13; // for signs, as in timeline.py

export function timeline({ frames, kinds }, go) {
  const { element: strip, svg, paint } = canvas("timeline");
  const range = { "aria-valuemin": frames[0].number, "aria-valuemax": frames.at(-1).number };
  const slider = h(".slider", { role: "slider", tabindex: 0, "aria-label": "Step", ...range }, strip);
  let chosen = "phase_start" in kinds ? "phase_start" : frames.at(-1).kind; // what N jumps to
  const lead = h("span.jumps", {}, "Jump to:");
  let now, dense;

  function jump(kind = chosen) {
    chosen = kind;
    const all = frames.flatMap((frame, k) => (frame.kind === kind ? [k] : []));
    go(all.find((k) => k > now.k) ?? all[0]);
  }
  const entries = Object.entries(kinds).map(([kind, { name, sign, colour, title }]) => {
    const mark = h("span.sign", { style: `color:var(--${colour})` }, sign);
    const about = { type: "button", title: `Jump to the next: ${title}`, onclick: () => jump(kind) };
    return { kind, mark, sign, first: frames.findIndex((f) => f.kind === kind), button: h(`button.jump-${kind}`, about, mark, name) };
  });

  slider.onpointerdown = slider.onpointermove = ({ type, button, pointerId, clientX }) => {
    if (type === "pointerdown" && button === 0) slider.setPointerCapture(pointerId);
    if (!slider.hasPointerCapture(pointerId)) return;
    const { x, width } = svg.getBoundingClientRect();
    go(Math.floor((frames.length * (clientX - x)) / width));
  };
  new ResizeObserver(([{ contentRect }]) => {
    const tooMany = !now?.scene.shapes.some((shape) => shape.layer === "!dense");
    dense = tooMany || contentRect.width / frames.length < LEAST_PITCH;
    requestAnimationFrame(() => now && show(now.k, now.scene, now.unseen));
  }).observe(slider);

  function show(k, scene, unseen) {
    now = { k, scene, unseen };
    paint(scene, { layers: new Set([...(dense ? ["dense", `ticks:${chosen}`] : []), ...(unseen ? ["unseen"] : [])]) });
    lead.hidden = !dense;
    slider.setAttribute("aria-valuenow", frames[k].number);
    for (const { kind, mark, sign, first, button } of entries) {
      button.hidden = unseen && first > k;
      button.classList.toggle("sv-ticked", !!dense && kind === chosen);
      mark.textContent = !dense ? sign : kind === chosen ? "|" : "";
    }
  }
  const key = h(".key", { role: "group", "aria-label": "Jump to the next step of a kind" }, lead, ...entries.map((e) => e.button));
  return { element: h(".time", {}, slider, key), show, jump };
}
