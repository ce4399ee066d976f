// Keeps our keys from the notebook around us, where D twice deletes a cell and an arrow changes cells.

// The host keeps the keys for saving and for running cells.
export const isOurs = ({ ctrlKey, metaKey, altKey, shiftKey, key }) =>
  !(ctrlKey || metaKey || altKey || (shiftKey && key === "Enter"));

// Guards `root`, and any other element of the class sv-keys, such as the box around a lab's controls.
export function guardKeys(root) {
  root.classList.add("sv-keys");
  if (window.svGuardsKeys) return; // one listener serves all outputs, so that a cleared output leaves nothing
  window.svGuardsKeys = true;
  const stop = (event) => isOurs(event) && event.stopPropagation();
  let marked;
  function guard(event) {
    marked?.removeAttribute("data-lm-suppress-shortcuts");
    const guarded = event.target.closest?.(".sv-keys");
    marked = guarded && isOurs(event) ? event.target : null;
    // Notebook 7 takes a key on its way down to the target, and heeds only this mark.
    marked?.setAttribute("data-lm-suppress-shortcuts", "true");
    // VS Code takes it on its way back up.
    guarded?.addEventListener("keydown", stop);
  }
  addEventListener("keydown", guard, true);
}
