// Building elements. Text always goes in as text, never as markup.

export function h(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name || "div");
  element.className = classes.map((c) => `sv-${c}`).join(" ");
  for (const [key, value] of Object.entries(attributes)) {
    if (key.startsWith("on")) element[key] = value;
    else element.setAttribute(key, value);
  }
  element.append(...children);
  return element;
}

export const button = (name, text, title, onclick) =>
  h(`button.${name}`, { type: "button", title, onclick, ...(/\w/.test(text) || { "aria-label": title }) }, text);

export const option = (value, text) => h("option", { value }, text);

// Python writes a number as \1 fraction \2 decimal \3.
export const spell = (text, decimals) =>
  text.replace(/\x01(.*?)\x02(.*?)\x03/g, decimals ? "$2" : "$1").replaceAll("= ≈", "≈ ");
