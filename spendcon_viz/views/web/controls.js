// The player's buttons and keys. They only call `act`; player.js holds the state.
import { button, h, option } from "./dom.js";
import { guardKeys, isOurs } from "./keys.js";

export function controls(film, act) {
  const speeds = [0.5, 1, 2, 4].map((speed) => option(speed, `${speed}×`));
  speeds[1].selected = true;
  const kinds = Object.entries(film.jumps).map(([kind, name]) => option(kind, name));
  const kind = h("select.kind", { "aria-label": "Kind of step to jump to" }, ...kinds);
  return h(
    ".controls",
    {},
    button("first", "⇤", "First step (Home)", act.first),
    button("back", "←", "Back (← or PageUp)", act.back),
    button("play", "Play", "Play or pause (Space)", act.play),
    button("forward", "→", "Forward (→ or PageDown)", act.forward),
    button("last", "⇥", "Last step (End)", act.last),
    h("select.speed", { "aria-label": "Speed", onchange: (event) => act.speed(+event.target.value) }, ...speeds),
    h("span.jumps", {}, button("jump", "Next:", "Jump to the next step of this kind (N)", () => act.jump(kind.value)), kind),
    h(
      "span.toggles",
      {},
      button("decimals", "Decimals", "Decimals in place of fractions (D)", act.decimals),
      button("terminals", "Min-cut", "Show the source, the sink and the min-cut (C)", act.terminals),
      ...(Object.keys(film.quiz).length ? [button("quiz", "Quiz", "Predict each event (Q)", act.quiz)] : []),
      button("present", "Present", "Full screen (F)", act.present),
    ),
  );
}

// Two players, and buttons that work both.
export function pair(players) {
  const press = (name, some = players) => some.forEach((p) => p.querySelector(`.sv-${name}`).click());
  let together = false; // both were playing, and at least one still is
  const playing = () => players.filter((p) => p.matches(".sv-playing"));
  const both = (name, text, onclick = () => press(name)) => button(`both-${name}.${name}`, text, "", onclick);
  const play = both("play", "Play both", () => {
    const start = !together;
    press("play", playing()); // one that was playing stops first, so that both set off at the same moment
    if (start) press("play");
  });
  for (const player of players) {
    player.addEventListener("sv-shown", () => {
      together = playing().length === players.length || (together && playing().length > 0);
      play.textContent = together ? "Pause both" : "Play both";
    });
  }
  const bar = h("div", { class: "sv" }, both("back", "← Both"), " ", play, " ", both("forward", "Both →"));
  keyboard(bar);
  return h(".pair", {}, ...players, bar);
}

const KEYS = {
  Home: "first", End: "last", " ": "play",
  ArrowLeft: "back", PageUp: "back", ArrowRight: "forward", PageDown: "forward",
  n: "jump", d: "decimals", c: "terminals", q: "quiz", f: "present",
};

export function keyboard(root, inspect) {
  guardKeys(root);
  root.addEventListener("keydown", (event) => {
    const { key, target } = event;
    // A clicker's keys work wherever the focus is. Other keys belong to a field or button that uses them.
    const taken = target.matches("input, select") || (key === " " && target.matches("button"));
    if (!isOurs(event) || (taken && !key.startsWith("Page"))) return;
    const name = KEYS[key] ?? KEYS[key.toLowerCase()];
    if (name) root.querySelector(`button.sv-${name}`)?.click();
    else if (key === "ArrowDown" || key === "ArrowUp") inspect?.(key === "ArrowDown" ? 1 : -1);
    else if (key === "Escape") inspect?.(0);
    else return;
    event.preventDefault();
  });
}
